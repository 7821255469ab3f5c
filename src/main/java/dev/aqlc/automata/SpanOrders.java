package dev.aqlc.automata;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Automata for relations between spans that depend only on the order of their ends.
 *
 * <p>The spans 3..9 and 5..9 have the <em>ranks</em> 1..3 and 2..3, which a test of order cannot
 * tell from them. Letters play no part, so an automaton is built over one letter and then widened.
 */
public final class SpanOrders {
  private static final Map<Object, EvsetAutomaton> OVER_ONE_LETTER = new ConcurrentHashMap<>();

  private SpanOrders() {}

  /**
   * The tuples of spans, in the given variables, that pass a test. The test sees spans whose
   * offsets are ranks.
   *
   * @param name identifies the test, so that its automaton is built only once
   */
  public static EvsetAutomaton relation(
      Algebra algebra, Object name, Predicate<List<Span>> test, int... variables) {
    EvsetAutomaton narrow =
        OVER_ONE_LETTER.computeIfAbsent(name, key -> overOneLetter(variables.length, test));
    return algebra.on(narrow.widened(algebra.alphabet().end()), variables);
  }

  /** The pairs in which the first comes before the second, by beginning and then by end. */
  public static EvsetAutomaton less(Algebra algebra, int first, int second) {
    return relation(
        algebra,
        "less",
        spans -> Span.ORDER.compare(spans.get(0), spans.get(1)) < 0,
        first,
        second);
  }

  /** A state is the rank of each operation so far, or 0. */
  private static EvsetAutomaton overOneLetter(int arity, Predicate<List<Span>> test) {
    int all = (int) Markers.ofFirst(arity);
    return AutomatonBuilder.build(
        1,
        all,
        new Budget(Budget.DEFAULT),
        new int[2 * arity],
        (ranks, builder) -> {
          int seen = 0;
          int rank = 0;
          for (int bit = 0; bit < ranks.length; bit++) {
            seen |= ranks[bit] > 0 ? 1 << bit : 0;
            rank = Math.max(rank, ranks[bit]);
          }
          for (int operation = 0; operation <= all; operation++) {
            int after = seen | operation;
            boolean closesUnopened = (Markers.closed(after) & ~Markers.opened(after)) != 0;
            if ((operation & seen) == 0 && !closesUnopened) {
              int[] next = ranks.clone();
              for (int bit = 0; bit < next.length; bit++) {
                next[bit] = (operation >> bit & 1) != 0 ? rank + 1 : ranks[bit];
              }
              if (after != all || passes(next, test)) {
                builder.move(
                    operation,
                    letter ->
                        letter == 0
                            ? builder.state(next)
                            : after == all ? AutomatonBuilder.ACCEPTS : DEAD);
              }
            }
          }
        });
  }

  private static boolean passes(int[] ranks, Predicate<List<Span>> test) {
    List<Span> spans = new ArrayList<>();
    for (int bit = 0; bit < ranks.length; bit += 2) {
      spans.add(new Span(ranks[bit], ranks[bit + 1]));
    }
    return test.test(spans);
  }
}
