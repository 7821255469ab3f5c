package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.AutomatonBuilder;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Regexes;
import dev.aqlc.source.SourceRange;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lowers a {@link ValueSet} to an automaton without variables. */
public final class ValueLanguages {
  private final Algebra algebra;
  private final IntFunction<EvsetAutomaton> columns;
  private final SourceRange range;

  /**
   * {@code columns} gives what a column can hold. The alphabet has to split pairs, and to tell
   * apart the {@link #regexes} of the sets.
   */
  public ValueLanguages(Algebra algebra, IntFunction<EvsetAutomaton> columns, SourceRange range) {
    this.algebra = algebra;
    this.columns = columns;
    this.range = range;
  }

  /** Regexes with all the characters that matter to a set. */
  public static Stream<Regex> regexes(ValueSet set, SourceRange range) {
    Stream<Regex> own =
        switch (set.kind()) {
          case ANY, COLUMN, SEQUENCE, CHOICE -> Stream.of();
          case LISTED -> Stream.of(Regexes.anyOf(set.examples(), range));
          case MATCHING -> Stream.of(((ValueSet.Matching) set).regex());
          case MAPPED -> Stream.of(Regexes.anyOf(((ValueSet.Mapped) set).map().values(), range));
          case MASKED ->
              Stream.of(
                  new Regex.Chars(CharSet.of(((ValueSet.Masked) set).mask()), range),
                  new Regex.Chars(CharClasses.lettersAndDigits(), range));
          case REWRITTEN ->
              Stream.of(
                  ((ValueSet.Rewritten) set).formula().regex(),
                  Regexes.anyOf(
                      ((ValueSet.Rewritten) set)
                          .replacement().stream()
                              .filter(String.class::isInstance)
                              .map(Object::toString)
                              .toList(),
                      range));
        };
    return Stream.concat(own, set.parts().stream().flatMap(part -> regexes(part, range)));
  }

  public EvsetAutomaton of(ValueSet set) {
    return switch (set.kind()) {
      case ANY -> algebra.anyText(0, 0);
      case LISTED -> listed(set.examples());
      case MATCHING -> Extractors.language(((ValueSet.Matching) set).regex(), algebra);
      case COLUMN -> columns.apply(((ValueSet.Column) set).column());
      case SEQUENCE -> set.parts().stream().map(this::of).reduce(this::then).orElseThrow();
      case CHOICE -> set.parts().stream().map(this::of).reduce(algebra::union).orElseThrow();
      case MAPPED -> mapped((ValueSet.Mapped) set);
      case MASKED -> masked((ValueSet.Masked) set);
      case REWRITTEN -> rewritten((ValueSet.Rewritten) set);
    };
  }

  private EvsetAutomaton listed(Collection<String> texts) {
    algebra.budget().spend(texts.stream().mapToLong(String::length).sum());
    return Extractors.language(Regexes.anyOf(texts, range), algebra);
  }

  /** A key with an accent can be met in another form, so it always counts. */
  private EvsetAutomaton mapped(ValueSet.Mapped set) {
    EvsetAutomaton keys = of(set.keys());
    return listed(
        set.map().entrySet().stream()
            .filter(
                pair ->
                    pair.getKey().chars().anyMatch(c -> c >= 0x80)
                        || keys.accepts(algebra.alphabet().spell(pair.getKey())))
            .map(Map.Entry::getValue)
            .toList());
  }

  /** Two spans that cover the text between them. */
  private EvsetAutomaton then(EvsetAutomaton first, EvsetAutomaton second) {
    EvsetAutomaton both =
        algebra.join(
            algebra.join(
                algebra.within(first, 0), algebra.anyText(Markers.open(0), Markers.close(1))),
            algebra.join(
                algebra.within(second, 1),
                SpanOrders.relation(
                    algebra, "meets", spans -> spans.get(0).end() == spans.get(1).begin(), 0, 1)));
    return algebra.project(both, 0);
  }

  /** A state is the set of the source's states that the text so far can have been made from. */
  private EvsetAutomaton masked(ValueSet.Masked set) {
    EvsetAutomaton source = of(set.source());
    Alphabet alphabet = algebra.alphabet();
    boolean[] hidden = alphabet.lettersIn(CharClasses.lettersAndDigits());
    int mask = alphabet.letterOf(set.mask());
    // A character of two units is two letters, which are not masked one by one.
    boolean hasPairs =
        set.mask() > Character.MAX_VALUE
            || IntStream.range(0, source.size())
                .anyMatch(
                    state ->
                        IntStream.range(0, alphabet.end())
                            .anyMatch(
                                letter ->
                                    alphabet.isLead(letter)
                                        && hidden[letter]
                                        && source.next(source.readerAfter(state, 0), letter)
                                            != EvsetAutomaton.DEAD));
    if (source.isEmpty() || hasPairs) {
      return source.isEmpty() ? source : algebra.anyText(0, 0);
    }
    return algebra.build(
        0,
        new int[] {EvsetAutomaton.START},
        (states, builder) ->
            builder.move(
                0,
                letter -> {
                  IntStream read =
                      letter == alphabet.end()
                          ? IntStream.of(letter)
                          : IntStream.range(0, alphabet.end())
                              .filter(
                                  old ->
                                      (old == letter && (!hidden[old] || set.keepsSome()))
                                          || (letter == mask && hidden[old]));
                  int[] next =
                      read.flatMap(
                              old ->
                                  Arrays.stream(states)
                                      .map(state -> source.next(source.readerAfter(state, 0), old)))
                          .filter(state -> state != EvsetAutomaton.DEAD)
                          .distinct()
                          .sorted()
                          .toArray();
                  return letter == alphabet.end()
                      ? AutomatonBuilder.acceptIf(next.length > 0)
                      : next.length == 0 ? EvsetAutomaton.DEAD : builder.state(next);
                }));
  }

  /**
   * Where no value has two matches, a result is what stood before the match, the replacement, and
   * what stood after. The pieces are taken apart from each other, which gives more texts.
   */
  private EvsetAutomaton rewritten(ValueSet.Rewritten set) {
    Formula formula = set.formula();

    EvsetAutomaton source = of(set.source());
    EvsetAutomaton matches = algebra.join(source, Extractors.lower(formula, algebra));
    EvsetAutomaton wholes = algebra.project(matches, Markers.both(0));
    if (!algebra.keyViolations(wholes, 0, Markers.both(0)).isEmpty()) {
      return algebra.anyText(0, 0);
    }
    EvsetAutomaton result =
        algebra.values(
            algebra.join(
                algebra.rename(wholes, Markers.close(0), 0), algebra.anyText(Markers.open(0), 0)),
            0);
    for (Object piece : set.replacement()) {
      result =
          then(
              result,
              piece instanceof Integer group
                  ? algebra.union(
                      algebra.values(matches, group),
                      listed(
                          Functionality.violation(formula.regex(), group) == null
                              ? List.of()
                              : List.of("")))
                  : listed(List.of(piece.toString())));
    }
    result =
        then(
            result,
            algebra.values(
                algebra.join(
                    algebra.rename(wholes, 0, Markers.open(0)),
                    algebra.anyText(0, Markers.close(0))),
                0));
    return algebra.union(result, algebra.minus(source, algebra.project(wholes, 0)));
  }
}
