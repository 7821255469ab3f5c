package dev.aqlc.engine;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.engine.match.Cells;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The rows of an input, sorted by one end of a span. Rows whose span is null are left out.
 *
 * <p>To find the spans that enclose 5..7 among 0..9, 1..2, 3..4 and 6..8, a binary search keeps the
 * first three, which begin by 5. A tree of greatest ends then leads to those that end at 7 or
 * later:
 *
 * <pre>
 *             9
 *       9           8
 *    9     2     4     8
 *  0..9  1..2  3..4  6..8
 * </pre>
 *
 * <p>A subtree is skipped only if all its spans begin too late or all end too soon, so a query
 * costs a logarithm for each row that it finds, and one more.
 */
final class SpanIndex {
  private final long[] spans;

  /** (offset, row), each as a {@link LongIntMap#pair}. */
  private final long[] sorted;

  /**
   * The tree over {@link #sorted}, built on first use. The root is 1, and n has the children 2n and
   * 2n + 1.
   */
  private int[] greatestEnd = new int[0];

  SpanIndex(long[] spans, boolean byEnd) {
    this.spans = spans;
    long[] pairs = new long[spans.length];
    int count = 0;
    for (int row = 0; row < spans.length; row++) {
      if (spans[row] >= 0) {
        pairs[count++] =
            LongIntMap.pair(byEnd ? Cells.end(spans[row]) : Cells.begin(spans[row]), row);
      }
    }
    sorted = count == pairs.length ? pairs : Arrays.copyOf(pairs, count);
    Arrays.sort(sorted);
  }

  /** Visits the rows whose offset is from {@code least} to {@code greatest}. */
  void within(long least, long greatest, IntConsumer visit) {
    for (int i = countBelow(least);
        i < sorted.length && LongIntMap.high(sorted[i]) <= greatest;
        i++) {
      visit.accept(LongIntMap.low(sorted[i]));
    }
  }

  /** Visits the rows that begin by {@code begin} and end no sooner than {@code end}. */
  void reaching(int begin, int end, IntConsumer visit) {
    int leaves = Integer.highestOneBit(Math.max(1, sorted.length)) * 2;
    if (greatestEnd.length == 0) {
      greatestEnd = new int[2 * leaves];
      for (int i = 0; i < sorted.length; i++) {
        greatestEnd[leaves + i] = Cells.end(spans[LongIntMap.low(sorted[i])]);
      }
      for (int node = leaves - 1; node > 0; node--) {
        greatestEnd[node] = Math.max(greatestEnd[2 * node], greatestEnd[2 * node + 1]);
      }
    }
    descend(1, 0, leaves, countBelow(begin + 1L), end, visit);
  }

  /**
   * The node covers {@code count} leaves from {@code first}; those from {@code limit} on begin too
   * late.
   */
  private void descend(int node, int first, int count, int limit, int end, IntConsumer visit) {
    if (first >= limit || greatestEnd[node] < end) {
      return;
    }
    if (count == 1) {
      visit.accept(LongIntMap.low(sorted[first]));
    } else {
      descend(2 * node, first, count / 2, limit, end, visit);
      descend(2 * node + 1, first + count / 2, count / 2, limit, end, visit);
    }
  }

  private int countBelow(long offset) {
    int clamped = (int) Math.max(0, Math.min(offset, Integer.MAX_VALUE));
    int found = Arrays.binarySearch(sorted, LongIntMap.pair(clamped, 0));
    return found >= 0 ? found : -found - 1;
  }
}
