package dev.aqlc.source;

import java.util.Arrays;

/**
 * The tokens of a text, as SystemT's standard tokenizer finds them: each run of letters and digits,
 * and each other UTF-16 unit that is not white space.
 */
public final class Tokens {
  /** What a UTF-16 unit is to the tokenizer. */
  public enum Kind {
    WORD,
    SPACE,
    SYMBOL
  }

  private static final Kind[] LATIN = new Kind[256];

  static {
    Arrays.setAll(LATIN, c -> classify((char) c));
  }

  private int[] bounds;
  private int size;

  /** The tokens of text[from, to), read as a text of its own. Offsets are those of {@code text}. */
  public Tokens(String text, int from, int to) {
    bounds = new int[Math.min((to - from) / 2, 1 << 20) + 8];
    for (int i = from; i < to; ) {
      int begin = i;
      Kind kind = kind(text.charAt(i++));
      if (kind == Kind.WORD) {
        i = wordEnd(text, i, to);
      }
      if (kind != Kind.SPACE) {
        if (2 * size + 2 > bounds.length) {
          bounds = Arrays.copyOf(bounds, (int) Math.min(2L * bounds.length, Integer.MAX_VALUE - 8));
        }
        bounds[2 * size] = begin;
        bounds[2 * size++ + 1] = i;
      }
    }
  }

  public static Kind kind(char c) {
    return c < 256 ? LATIN[c] : classify(c);
  }

  private static Kind classify(char c) {
    return Character.isLetterOrDigit(c)
        ? Kind.WORD
        : Character.isWhitespace(c) ? Kind.SPACE : Kind.SYMBOL;
  }

  /** The end of the run of letters and digits that goes on at {@code from}. */
  public static int wordEnd(String text, int from, int to) {
    int i = from;
    while (i < to && kind(text.charAt(i)) == Kind.WORD) {
      i++;
    }
    return i;
  }

  public int size() {
    return size;
  }

  public int begin(int token) {
    return bounds[2 * token];
  }

  public int end(int token) {
    return bounds[2 * token + 1];
  }

  /** How many tokens begin before an offset. */
  public int beginningBefore(int offset) {
    return countBelow(0, offset);
  }

  /** How many tokens end at or before an offset. */
  public int endedBy(int offset) {
    return countBelow(1, offset + 1);
  }

  private int countBelow(int side, int offset) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (bounds[2 * middle + side] < offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
