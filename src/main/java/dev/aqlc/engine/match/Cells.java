package dev.aqlc.engine.match;

import dev.aqlc.plan.Span;

/**
 * A cell as one long. A span is (begin, end); any other value is negative, and numbered by the
 * engine.
 */
public final class Cells {
  public static final long NULL = Long.MIN_VALUE;

  private Cells() {}

  public static long span(int begin, int end) {
    return (long) begin << 32 | end;
  }

  public static long of(Span span) {
    return span(span.begin(), span.end());
  }

  public static int begin(long cell) {
    return (int) (cell >> 32);
  }

  public static int end(long cell) {
    return (int) cell;
  }

  public static Span toSpan(long cell) {
    return new Span(begin(cell), end(cell));
  }

  /** Records the operations of {@link Markers} at a position. */
  static void mark(long[] cells, long markers, int at) {
    for (long rest = markers; rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      long cell = cells[bit >> 1] & Long.MAX_VALUE;
      cells[bit >> 1] = (bit & 1) == 0 ? span(at, end(cell)) : span(begin(cell), at);
    }
  }
}
