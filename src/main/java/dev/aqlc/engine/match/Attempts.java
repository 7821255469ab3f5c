package dev.aqlc.engine.match;

import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.Condition;

/**
 * Gives regions to the {@link Backtracker} for as long as it is the faster, by counting its steps.
 *
 * <p>Each character of a match earns it what the automaton's two passes would cost, and any other
 * character what one pass would: little in a long region, more in a short one, and much once the
 * automaton has had to drop its states. When it runs out, it rests while the automaton reads many
 * times the text that it has wasted.
 */
final class Attempts {
  /** The most steps that it can save up. */
  private static final int RESERVE = 2000;

  /** The characters that a rest lasts. */
  private static final int REST = 32 * RESERVE;

  // What it earns, in quarters of a step.
  private static final int MATCHED = 10;
  private static final int IN_LONG_REGION = 1;
  private static final int IN_SHORT_REGION = 3;
  private static final int WHILE_THRASHING = 200;
  private static final int FOR_A_REGION = 40;
  private static final int FOR_A_MATCH = 40;
  private static final int QUARTERS = 4;

  /** The automaton reads a longer region in lanes. */
  private static final int SHORT_REGION = 256;

  /** How far it skips before it is paid, so that it cannot run far into debt. */
  private static final int STRIDE = 1024;

  private final Backtracker backtracker;
  private final boolean isAnchored;
  private long resting;

  Attempts(Nfa nfa, Assertions assertions) {
    backtracker = new Backtracker(nfa, assertions);
    backtracker.allowance = RESERVE;
    int first = nfa.start();
    while (nfa.node(first).kind == Nfa.Kind.MARK) {
      first = nfa.node(first).next(0);
    }
    isAnchored =
        nfa.node(first).kind == Nfa.Kind.ASSERT
            && nfa.node(first).condition() == Condition.Edge.START;
  }

  /**
   * Gives the matches within [from, to] that begin before the position that it returns. That is
   * beyond {@code to} if it has given all, and otherwise never in the middle of a pair that it has
   * passed.
   */
  int find(
      Subject subject, int from, int to, boolean isThrashing, long[] cells, Matches.Sink sink) {
    if (resting > 0) {
      resting -= (to - from + 1L) * (isThrashing ? WHILE_THRASHING : 1);
      return from;
    }
    int rate =
        isThrashing ? WHILE_THRASHING : to - from < SHORT_REGION ? IN_SHORT_REGION : IN_LONG_REGION;
    int last = isAnchored ? Math.min(to, subject.from) : to;
    earn(FOR_A_REGION + (isAnchored ? (long) rate * (to - from) : 0));
    int at = from;
    while (at <= last) {
      int start = backtracker.skip(subject.text, at, (int) Math.min(last, (long) at + STRIDE));
      // Skipping costs about as much as the lanes do.
      earn((start - at + 1L) * (rate - IN_LONG_REGION));
      // Until it fails, an attempt may be a match, whose characters would pay for themselves.
      long loan = isThrashing ? REST : Math.min(REST, to - start);
      backtracker.allowance += loan;
      int end = backtracker.matchEnd(subject, start, to);
      backtracker.allowance -= loan;
      if (end >= 0) {
        earn(FOR_A_MATCH + (long) MATCHED * (end - start));
        backtracker.fill(cells);
        sink.accept(cells);
      }
      at = end == Backtracker.DECLINED ? start : Math.max(end, start + 1);
      if (end == Backtracker.DECLINED || (backtracker.allowance < 0 && at <= last)) {
        resting = backtracker.allowance < 0 ? REST - 32 * backtracker.allowance - (to - at) : 0;
        backtracker.allowance = RESERVE / 4;
        return at;
      }
    }
    return to + 1;
  }

  private void earn(long quarters) {
    backtracker.allowance = Math.min(RESERVE, backtracker.allowance + quarters / QUARTERS);
  }
}
