package dev.aqlc.source;

import java.util.Arrays;
import java.util.stream.IntStream;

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

  private static final int PIECE = 4096;
  private static final int[] LATIN_BITS =
      IntStream.range(0, 256).map(c -> bits(kind((char) c))).toArray();

  private final int[] bounds;
  private final int size;

  /** The tokens of text[from, to), read as a text of its own. Offsets are those of {@code text}. */
  public Tokens(String text, int from, int to) {
    int[] out = new int[Math.min(to - from, 1 << 24) + 2 * Math.min(to - from, PIECE) + 2];
    int count = 0;
    int previous = 0;
    // Branches would be mispredicted at every token, so each bound is written anyway, and kept by
    // counting it.
    for (int start = from; start < to; start += PIECE) {
      int stop = (int) Math.min(to, (long) start + PIECE);
      if (count + 2L * (stop - start) + 2 > out.length) {
        out =
            Arrays.copyOf(
                out,
                (int) Math.min(Integer.MAX_VALUE - 8, 2L * out.length + 2L * (stop - start) + 2));
      }
      for (int i = start; i < stop; i++) {
        char c = text.charAt(i);
        int bits = c < 256 ? LATIN_BITS[c] : bits(kind(c));
        int split = (~(bits & previous) >> 1) & 1;
        out[count] = i;
        count += previous & split;
        out[count] = i;
        count += bits & split;
        previous = bits;
      }
    }
    out[count] = to;
    bounds = out;
    size = (count + 1) / 2;
  }

  /** Bit 0 is set for a unit of a token, and bit 1 for one that joins its like. */
  private static int bits(Kind kind) {
    return kind == Kind.WORD ? 3 : kind == Kind.SYMBOL ? 1 : 0;
  }

  public static Kind kind(char c) {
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
