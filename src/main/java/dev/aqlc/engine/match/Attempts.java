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
  /** The most steps that it can save up, while the automaton is fast. */
  private static final int RESERVE = 2000;

  /** The characters that a rest lasts: for each step that it has wasted, and at least. */
  private static final int REST_FOR_A_STEP = 32;

  private static final int REST = REST_FOR_A_STEP * RESERVE;

  // What it earns, in quarters of a step.
  private static final int MATCHED = 10;
  private static final int IN_LONG_REGION = 1;
  private static final int IN_SHORT_REGION = 3;
  private static final int WHILE_THRASHING = 200;
  private static final int FOR_A_VISIT = 32;
  private static final int FOR_A_REGION = 40;
  private static final int FOR_A_MATCH = 40;
  private static final int QUARTERS = 4;

  /** The automaton reads a longer region in lanes. */
  private static final int SHORT_REGION = 256;

  /** How far it skips before it is paid, so that it cannot run far into debt. */
  private static final int STRIDE = 1024;

  private final Backtracker backtracker;
  private final LiveText live;
  private final boolean isAnchored;
  private long resting;

  Attempts(Nfa nfa, Assertions assertions, LiveText live) {
    this.live = live;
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

  /** The characters that the automaton should read before the next attempt. */
  long resting() {
    return (resting + weight() - 1) / weight();
  }

  void rested(long characters) {
    resting -= characters * weight();
  }

  /** What a character costs the automaton. */
  private long weight() {
    return live.isThrashing ? WHILE_THRASHING + (long) FOR_A_VISIT * live.effortPerCharacter : 1;
  }

  /** Gives the matches that end by {@code to}, until it has given all or has to rest. */
  void find(Subject subject, Progress progress, int to, long[] cells, Matches.Sink sink) {

    long rate =
        live.isThrashing
            ? weight()
            : to - progress.at < SHORT_REGION ? IN_SHORT_REGION : IN_LONG_REGION;
    int last = isAnchored ? Math.min(to, subject.from) : to;
    earn(FOR_A_REGION + (isAnchored ? rate * (to - progress.at) : 0));
    while (progress.at <= last) {
      int start =
          backtracker.skip(
              subject.text, progress.at, (int) Math.min(last, (long) progress.at + STRIDE));
      // Skipping costs about as much as the lanes do.
      earn((start - progress.at + 1L) * (rate - IN_LONG_REGION));
      // Until it fails, an attempt may be a match, whose characters would pay for themselves.
      long loan = live.isThrashing ? REST + STRIDE * rate / QUARTERS : Math.min(REST, to - start);
      backtracker.allowance += loan;
      int end =
          progress.tries(start) ? backtracker.matchEnd(subject, start, to) : Backtracker.NO_MATCH;
      backtracker.allowance -= loan;
      progress.at = end == Backtracker.DECLINED ? start : start + 1;
      if (end >= 0) {
        progress.matched(start, end);
        earn(FOR_A_MATCH + (long) MATCHED * (end - start));
        backtracker.fill(cells);
        sink.accept(cells);
      }
      if (end == Backtracker.DECLINED || (backtracker.allowance < 0 && progress.at <= last)) {
        resting = REST + REST_FOR_A_STEP * Math.max(0, -backtracker.allowance);
        backtracker.allowance = RESERVE / 4;
        return;
      }
    }
    progress.at = Math.max(progress.at, to + 1);
  }

  private void earn(long quarters) {
    backtracker.allowance =
        Math.min(RESERVE * weight(), backtracker.allowance + quarters / QUARTERS);
  }
}
