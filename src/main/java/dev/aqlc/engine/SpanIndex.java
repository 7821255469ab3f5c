package dev.aqlc.engine;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.engine.match.Cells;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** The rows of an input, sorted by one end of a span. Rows whose span is null are left out. */
final class SpanIndex {
  private final long[] spans;

  /** (offset, row) pairs. */
  private final long[] sorted;

  /**
   * A heap-shaped tree over {@link #sorted} that holds the greatest end below each node; built on
   * first use.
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
    for (int i = countBelow(least); i < sorted.length && sorted[i] >> 32 <= greatest; i++) {
      visit.accept((int) sorted[i]);
    }
  }

  /** Visits the rows that begin by {@code begin} and end no sooner than {@code end}. */
  void reaching(int begin, int end, IntConsumer visit) {
    int leaves = Integer.highestOneBit(Math.max(1, sorted.length)) * 2;
    if (greatestEnd.length == 0) {
      greatestEnd = new int[2 * leaves];
      for (int i = 0; i < sorted.length; i++) {
        greatestEnd[leaves + i] = Cells.end(spans[(int) sorted[i]]);
      }
      for (int node = leaves - 1; node > 0; node--) {
        greatestEnd[node] = Math.max(greatestEnd[2 * node], greatestEnd[2 * node + 1]);
      }
    }
    descend(1, 0, leaves, countBelow(begin + 1L), end, visit);
  }

  private void descend(int node, int first, int count, int limit, int end, IntConsumer visit) {
    if (first >= limit || greatestEnd[node] < end) {
      return;
    }
    if (count == 1) {
      visit.accept((int) sorted[first]);
    } else {
      descend(2 * node, first, count / 2, limit, end, visit);
      descend(2 * node + 1, first + count / 2, count / 2, limit, end, visit);
    }
  }

  private int countBelow(long offset) {
    int found = Arrays.binarySearch(sorted, Math.max(0, Math.min(offset, Integer.MAX_VALUE)) << 32);
    return found >= 0 ? found : -found - 1;
  }
}
