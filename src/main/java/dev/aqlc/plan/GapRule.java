package dev.aqlc.plan;

import java.util.Set;
import java.util.function.Predicate;

/**
 * A regular condition on the text between two offsets.
 *
 * @param inTokens whether its size counts tokens, those that it cuts too, or UTF-16 units
 * @param max no larger gap passes, unless it {@code saturates}: the test then sees a larger size as
 *     this
 * @param watched the facts that {@code test} may ask about; each can double the automaton
 */
public record GapRule(
    boolean inTokens,
    int max,
    Predicate<GapRule.Gap> test,
    Set<GapRule.Fact> watched,
    boolean saturates) {
  /** Something that can be true of a gap, besides its size. */
  public enum Fact {
    EMPTY,
    AT_TEXT_START,
    AT_TEXT_END,
    STARTS_A_TOKEN,
    ENDS_A_TOKEN,
    ENDS_INSIDE_A_TOKEN,
    ENDS_BEFORE_A_TOKEN,
    TOKENS_BEFORE,
    TOKENS_AFTER
  }

  /** One gap, as the test sees it. */
  public record Gap(int size, Predicate<Fact> facts) {
    public boolean is(Fact fact) {
      return facts.test(fact);
    }
  }

  public static GapRule of(boolean inTokens, int max, Predicate<Gap> test, Fact... watched) {
    return new GapRule(inTokens, max, test, Set.of(watched), false);
  }

  public GapRule saturating() {
    return new GapRule(inTokens, max, test, watched, true);
  }
}
