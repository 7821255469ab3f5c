package dev.aqlc.engine.match;

import dev.aqlc.source.Tokens;

/**
 * The tokens of a text, chained by their first character, so that a regex finds those where it can
 * begin without looking at the others.
 */
final class Initials {
  /** The initial that stands for every character beyond ASCII. */
  static final int NOT_ASCII = 128;

  /**
   * For each initial, its last token; and for each token, the one before with that initial. Both
   * count from 1.
   */
  private final int[] last = new int[NOT_ASCII + 1];

  private final int[] previous;

  Initials(String text, Tokens tokens) {
    previous = new int[tokens.size()];
    for (int t = 0; t < previous.length; t++) {
      int initial = Math.min(text.charAt(tokens.begin(t)), NOT_ASCII);
      previous[t] = last[initial];
      last[initial] = t + 1;
    }
  }

  /** A bit for each token that has one of the initials. */
  long[] tokensWith(int[] initials) {
    long[] found = new long[previous.length / Long.SIZE + 1];
    for (int initial : initials) {
      for (int t = last[initial] - 1; t >= 0; t = previous[t] - 1) {
        found[t / Long.SIZE] |= 1L << t;
      }
    }
    return found;
  }
}
