package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Extractors;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Opaque;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.Tokens;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Proves a view stable on a few words of each of its dictionaries.
 *
 * <p>Two words are <em>alike</em> if the rest of the program cannot tell their letters apart, and
 * either can stand for the other in every entry. If no regex names a letter, the names ann, bob,
 * cyd, dora and "ann lee" have the classes {bob, cyd}, {ann}, {dora} and {lee}. Two words of each
 * class are kept, and the entries that consist of those.
 *
 * <p>Right because putting a kept word for each word that is alike gives a document with the same
 * rows in the thinned dictionaries. That turns a real edit into an edit of the thinned view, if the
 * cell holds whole words only, which is checked. The second word of a class keeps an edit possible.
 * The thinned view has more documents, so its counterexamples mean nothing.
 */
final class DictionaryShapes {
  private static final int KEPT = 2;

  private DictionaryShapes() {}

  static Optional<Ruling> prove(Inquiry inquiry) {
    Dag dag = inquiry.dag();
    List<Lookup> lookups = new ArrayList<>();
    for (Operator.Scan scan : dag.all(Operator.Scan.class)) {
      if (scan.extractor() instanceof Lookup lookup && lookup.dictionary().missing() == null) {
        lookups.add(lookup);
      }
    }
    // Elsewhere than on the document, a dictionary can meet a part of a word.
    Set<Extractor> once = Collections.newSetFromMap(new IdentityHashMap<>());
    if (lookups.isEmpty() || !dag.extractors().stream().allMatch(once::add)) {
      return Optional.empty();
    }
    Collection<Regex> domains = inquiry.output().domains().values();
    Budget budget = new Budget(inquiry.budget());
    try {
      budget.spend(lookups.stream().mapToLong(lookup -> lookup.entries().size()).sum());
      Set<String> dropped =
          dropped(lookups, Alphabets.of(dag, domains, standIns(lookups, entry -> false)));
      boolean folds = lookups.stream().anyMatch(lookup -> !lookup.exactCase());
      IdentityHashMap<Extractor, Extractor> thinned =
          standIns(lookups, entry -> tokens(entry, folds).stream().noneMatch(dropped::contains));
      Lowering lowering =
          new Lowering(new Algebra(Alphabets.of(dag, domains, thinned), budget), thinned);
      return !dropped.isEmpty() && isClean(inquiry, lowering)
          ? Optional.of(new Ruling.Proved(Proof.PARTS, List.of()))
          : Optional.empty();
    } catch (Budget.Exceeded | Opaque e) {
      return Optional.empty();
    }
  }

  private static IdentityHashMap<Extractor, Extractor> standIns(
      List<Lookup> lookups, Predicate<String> kept) {
    IdentityHashMap<Extractor, Extractor> standIns = new IdentityHashMap<>();
    for (Lookup lookup : lookups) {
      Lookup.Dictionary thinned =
          new Lookup.Dictionary(
              lookup.entries().stream().filter(kept).toList(), lookup.exactCase(), null);
      standIns.put(lookup, new Lookup(thinned, lookup.exactCase(), lookup.range()));
    }
    return standIns;
  }

  private static List<String> tokens(String entry, boolean folds) {
    String text = folds ? Lookup.fold(entry) : entry;
    Tokens tokens = new Tokens(text, 0, text.length());
    return IntStream.range(0, tokens.size())
        .mapToObj(t -> text.substring(tokens.begin(t), tokens.end(t)))
        .toList();
  }

  /**
   * The words beyond the first two of each class. Where some dictionaries ignore case, the words of
   * the others are alike to none.
   */
  private static Set<String> dropped(List<Lookup> lookups, Alphabet rest) {
    Lookup typical =
        lookups.stream().filter(lookup -> !lookup.exactCase()).findFirst().orElse(lookups.get(0));
    Map<String, Set<String>> roles = new TreeMap<>();
    for (int d = 0; d < lookups.size(); d++) {
      boolean pins = lookups.get(d).exactCase() != typical.exactCase();
      for (String entry : lookups.get(d).entries()) {
        List<String> tokens = tokens(entry, !typical.exactCase());
        for (int t = 0; t < tokens.size(); t++) {
          String word = tokens.get(t);
          if (Tokens.kind(word.charAt(0)) == Tokens.Kind.WORD) {
            roles
                .computeIfAbsent(word, key -> new HashSet<>())
                .add(
                    pins
                        ? "=" + word
                        : d
                            + " "
                            + String.join(" ", tokens.subList(0, t))
                            + "\n"
                            + String.join(" ", tokens.subList(t + 1, tokens.size())));
          }
        }
      }
    }
    Map<Integer, Set<Integer>> letters = new HashMap<>();
    Map<Object, Integer> sizes = new HashMap<>();
    Set<String> dropped = new HashSet<>();
    roles.forEach(
        (word, role) -> {
          List<Set<Integer>> shape =
              word.chars()
                  .mapToObj(
                      c ->
                          letters.computeIfAbsent(
                              c,
                              key ->
                                  typical
                                      .matched(c)
                                      .codePoints()
                                      .mapToObj(rest::letterOf)
                                      .collect(Collectors.toSet())))
                  .toList();
          if (sizes.merge(List.of(shape, role), 1, Integer::sum) > KEPT) {
            dropped.add(word);
          }
        });
    return dropped;
  }

  private static boolean isClean(Inquiry inquiry, Lowering lowering) {
    LoweredView view = new LoweredView(inquiry, List.of(inquiry.output().view()), lowering);
    Algebra algebra = lowering.algebra();
    if (!view.automata.isWholeAndExact() || view.automata.copiesText()) {
      return false;
    }
    EvsetAutomaton wholeWords = Extractors.wholeWords(inquiry.output().view().range(), algebra);
    for (int column : inquiry.output().updatable()) {
      ColumnEdits edits = view.edits(column);
      if (edits.rows().isEmpty()
          || edits.canBeEmpty()
          || !algebra.minus(edits.rows().get(0), algebra.on(wholeWords, edits.variable())).isEmpty()
          || edits.collision(view.automata).or(() -> edits.changedRow(view.automata)).isPresent()) {
        return false;
      }
    }
    inquiry.markEditable();
    return true;
  }
}
