package dev.aqlc.engine.match;

import dev.aqlc.plan.Formula;
import dev.aqlc.source.DeepStack;

/** Finds the matches of one extractor. It keeps caches, so one thread uses it at a time. */
public interface Matches {
  /** Takes each match as one cell for each variable. The array is reused. */
  interface Sink {
    void accept(long[] cells);
  }

  void find(Subject subject, Sink sink);

  /** Whether there is a match at all. */
  default boolean occursIn(Subject subject) {
    boolean[] found = {false};
    find(subject, cells -> found[0] = true);
    return found[0];
  }

  /**
   * For a few short texts, where preparing a prefilter and a second matcher would cost more than it
   * saves.
   */
  static Matches unfiltered(Formula formula) {
    return DeepStack.call(
        () ->
            formula.matching() == Formula.Mode.LEFT_TO_RIGHT
                ? new LeftToRight(formula, Regions.EVERYWHERE, false)
                : formula.matching() == Formula.Mode.ALL_MATCHES
                    ? new AllMatches(formula, Regions.EVERYWHERE)
                    : of(formula));
  }

  static Matches of(Formula formula) {
    return DeepStack.call(
        () ->
            formula.matching() instanceof Formula.OnTokens window
                ? new TokenMatches(formula, window)
                : formula.matching() == Formula.Mode.ALL_MATCHES
                    ? new AllMatches(formula, Regions.of(formula.regex()))
                    : Branches.of(formula).orElseGet(() -> new LeftToRight(formula)));
  }
}
