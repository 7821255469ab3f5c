package dev.aqlc.source;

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

  /** In {@link #bits}, a unit of a token, and one that joins its like. */
  private static final long IN_TOKEN = 1;

  private static final long IN_WORD = 1L << Integer.SIZE;

  private static final long[] LATIN_BITS =
      IntStream.range(0, 256).mapToLong(c -> bits(kind((char) c))).toArray();

  /** The index of a token's begin, and of its end, in each pair of the arrays. */
  private static final int BEGIN = 0;

  private static final int END = 1;

  private final int from;

  /** For each block of 64 offsets, a bit for each where a token begins, and where one ends. */
  private final long[] marks;

  /** For each block, how many begins and ends lie before it. */
  private final int[] ranks;

  private final int[] bounds;

  /**
   * The tokens of text[from, to), read as a text of its own. Offsets are those of {@code text}.
   *
   * <p>A branch for each unit would be mispredicted at every token, so bounds are worked out on
   * bits:
   *
   * <pre>
   * text     a b   c ,
   * token    1 1 0 1 1
   * joined   0 1 0 0 0      it is in a word, and so is the unit before it
   * begins   1 0 0 1 1      token, and not joined
   * ends     0 0 1 0 1 1    after a token, and not joined
   * </pre>
   */
  public Tokens(String text, int from, int to) {
    this.from = from;
    marks = new long[2 * ((to - from) / Long.SIZE + 1)];
    ranks = new int[marks.length];
    long lastToken = 0;
    long lastWord = 0;
    int count = 0;
    for (int pair = 0; pair < marks.length; pair += 2) {
      int start = from + pair / 2 * Long.SIZE;
      int middle = start + Math.min(Integer.SIZE, to - start);
      long low = bits(text, start, middle);
      long high = bits(text, middle, middle + Math.min(Integer.SIZE, to - middle));
      long token = (low & (IN_WORD - 1)) | high << Integer.SIZE;
      long word = low >>> Integer.SIZE | (high & -IN_WORD);
      long joined = word & (word << 1 | lastWord);
      marks[pair + BEGIN] = token & ~joined;
      marks[pair + END] = (token << 1 | lastToken) & ~joined;
      lastToken = token >>> (Long.SIZE - 1);
      lastWord = word >>> (Long.SIZE - 1);
      count += Long.bitCount(marks[pair + BEGIN]);
    }
    bounds = new int[2 * count];
    list(BEGIN);
    list(END);
  }

  private void list(int side) {
    int next = side;
    for (int pair = 0; pair < marks.length; pair += 2) {
      ranks[pair + side] = next >> 1;
      int start = from + pair / 2 * Long.SIZE;
      for (long rest = marks[pair + side]; rest != 0; rest &= rest - 1, next += 2) {
        bounds[next] = start + Long.numberOfTrailingZeros(rest);
      }
    }
  }

  /** Those of up to 32 units, each moved left by its place. */
  private static long bits(String text, int from, int to) {
    long all = 0;
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      all |= (c < 256 ? LATIN_BITS[c] : bits(kind(c))) << (i - from);
    }
    return all;
  }

  private static long bits(Kind kind) {
    return kind == Kind.WORD ? IN_TOKEN | IN_WORD : kind == Kind.SYMBOL ? IN_TOKEN : 0;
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
    return bounds.length / 2;
  }

  public int begin(int token) {
    return bounds[2 * token + BEGIN];
  }

  public int end(int token) {
    return bounds[2 * token + END];
  }

  /** How many tokens begin before an offset. */
  public int beginningBefore(int offset) {
    return countBelow(BEGIN, offset);
  }

  /** How many tokens end at or before an offset. */
  public int endedBy(int offset) {
    return countBelow(END, offset + 1);
  }

  private int countBelow(int side, int offset) {
    int place = Math.max(offset, from) - from;
    int pair = 2 * (place / Long.SIZE);
    // A shift counts modulo 64, so the mask has the places before this one in its block.
    return pair >= marks.length
        ? size()
        : ranks[pair + side] + Long.bitCount(marks[pair + side] & ((1L << place) - 1));
  }
}
