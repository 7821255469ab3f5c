package dev.aqlc.stability;

import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Texts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Warns where SystemT's other regex engine could give other rows. SystemT may use it for a plain
 * regex that returns only group 0, and it takes the longest match where Java takes the first.
 *
 * <p>A state is Java's threads in order of priority, then the <em>cut</em>, then the threads that
 * Java has given up for a match of higher priority. With {@code a|ab}:
 *
 * <pre>
 * text   threads
 * ""     reads a, reads ab, CUT
 * "a"    accepts, reads b, CUT     the cut moves up to the thread that accepts
 * "ab"   CUT, accepts              only a thread that was given up accepts: a warning
 * </pre>
 *
 * <p>The engines differ on a text just if that happens. The search is breadth first, so the example
 * is a shortest one; after {@link #MAX_STATES} states it stops without a warning.
 */
public final class LongestMatch {
  private static final int MAX_STATES = 5000;

  private static final int MAX_THREADS = 100 * MAX_STATES;
  private static final int CUT = -1;

  private LongestMatch() {}

  public static List<Diagnostic> warnings(Plan plan) {
    return DeepStack.call(
        () ->
            new Dag(plan.outputs().stream().map(Output::view).toList())
                .extractors().stream()
                    .flatMap(
                        extractor ->
                            extractor instanceof Formula formula && isEligible(formula)
                                ? warning(formula).stream()
                                : Stream.of())
                    .distinct()
                    .toList());
  }

  private static boolean isEligible(Formula formula) {
    Regex regex = formula.regex();
    return formula.matching() != Formula.Mode.ALL_MATCHES
        && formula.variables().size() == 1
        && regex instanceof Regex.Capture whole
        && whole.range().equals(whole.body().range())
        && regex.find(Regex.Assertion.class).isEmpty()
        && regex.find(Regex.Repeat.class).stream().allMatch(Regex.Repeat::greedy);
  }

  private static Optional<Diagnostic> warning(Formula formula) {
    Set<CharSet> sets = new HashSet<>();
    Shapes.collectSets(formula.regex(), sets);
    Alphabet alphabet = new Alphabet(sets, false);
    Nfa nfa = new Nfa(formula.regex(), alphabet);
    TupleNumbering states = new TupleNumbering();
    List<String> texts = new ArrayList<>(List.of(""));
    List<String> firstMatches = new ArrayList<>(List.of(""));
    states.intern(nfa.start(), CUT);
    for (int s = 0; s < states.size() && s < MAX_STATES && states.volume() < MAX_THREADS; s++) {
      Set<Integer> closure = new LinkedHashSet<>();
      for (int thread : states.get(s)) {
        close(nfa, thread, closure);
      }
      List<Integer> threads = new ArrayList<>(closure);
      int accepting = threads.indexOf(Nfa.ACCEPT);
      if (accepting > threads.indexOf(CUT)) {
        return Optional.of(
            Diagnostic.of(
                    Code.LONGEST_MATCH_DIFFERS,
                    formula.range(),
                    "SystemT may match this regex differently")
                .note(
                    "example",
                    "in "
                        + Texts.quote(texts.get(s))
                        + " Java's engine takes "
                        + Texts.quote(firstMatches.get(s))
                        + ", and SystemT's longest-match engine takes it all")
                .help(
                    "the verdict is for Java's reading; put the longer alternative first, or return"
                        + " a numbered group, which makes SystemT use Java's engine"));
      }
      if (accepting >= 0) {
        threads.remove(Integer.valueOf(CUT));
        threads.set(accepting, CUT);
      }
      for (int letter = 0; letter < alphabet.end(); letter++) {
        int read = letter;
        int[] next =
            threads.stream()
                .filter(t -> t == CUT || nfa.node(t).reads(read))
                .mapToInt(t -> t == CUT ? t : nfa.node(t).after(false))
                .toArray();
        if (next.length > 1 && states.intern(next) == texts.size()) {
          texts.add(texts.get(s) + Character.toString(alphabet.sample(letter)));
          firstMatches.add(accepting >= 0 ? texts.get(s) : firstMatches.get(s));
        }
      }
    }
    return Optional.empty();
  }

  private static void close(Nfa nfa, int thread, Set<Integer> closure) {
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> stack = new ArrayDeque<>(List.of(thread));
    while (!stack.isEmpty()) {
      int id = stack.pop();
      if (id == CUT || id == Nfa.ACCEPT || nfa.node(id).kind == Nfa.Kind.READ) {
        closure.add(id);
      } else if (seen.add(id)) {
        for (int i = nfa.node(id).degree() - 1; i >= 0; i--) {
          stack.push(nfa.node(id).next(i));
        }
      }
    }
  }
}
