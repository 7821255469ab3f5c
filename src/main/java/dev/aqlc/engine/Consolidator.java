package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Values;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Evaluates {@code consolidate on}, by one sweep over the distinct targets in order.
 *
 * <p>With the targets 0..3, 0..5, 4..8 and 6..7:
 *
 * <pre>
 * sweep        remembers                     0..3      0..5      4..8      6..7
 * contained    the greatest end so far       dropped   kept      kept      dropped
 * containing   the least end, going back     kept      dropped   dropped   kept
 * overlapped   the end of the last kept      dropped   kept      dropped   kept
 * </pre>
 *
 * <p>Right because targets are sorted by beginning and then by end. Whatever encloses a target
 * comes before it, or has the same beginning, and then the very next one does too. Each target that
 * is kept gives its <em>best row</em>: that of the best priority and, since the input is sorted,
 * the least of those. ContainsButNotEqual gives all its rows. Spans of different texts never
 * compete, since {@link CellPool} keeps them apart.
 *
 * <p>Costs a sort of the targets, and at most one binary search for each row.
 */
final class Consolidator {
  private final Operator.Consolidate operator;
  private final Rows input;
  private final Expressions expressions;

  /** The distinct targets in order, null first. */
  private final long[] spans;

  Consolidator(Operator.Consolidate operator, Rows input, Expressions expressions) {
    this.operator = operator;
    this.input = input;
    this.expressions = expressions;
    long[] targets = new long[input.size];
    Arrays.setAll(targets, row -> input.get(row, operator.target()));
    Arrays.sort(targets);
    int count = 0;
    for (long target : targets) {
      if (count == 0 || targets[count - 1] != target) {
        targets[count++] = target;
      }
    }
    spans = Arrays.copyOf(targets, count);
  }

  void keepIn(Rows out) {
    int[] spanOf = new int[input.size];
    int[] bestRow = new int[spans.length];
    Arrays.fill(bestRow, -1);
    BitSet repeated = new BitSet();
    for (int row = 0; row < input.size; row++) {
      long target = input.get(row, operator.target());
      // Where the target is the first column, a row mostly has the one after the last.
      int guess = row == 0 ? 0 : Math.min(spanOf[row - 1] + 1, spans.length - 1);
      int span = spans[guess] == target ? guess : Arrays.binarySearch(spans, target);
      spanOf[row] = span;
      if (bestRow[span] >= 0) {
        repeated.set(span);
      }
      if (bestRow[span] < 0
          || operator.policy() == Policy.RETAIN_LAST
          || (isSpan(target) && rank(row, bestRow[span]) < 0)) {
        bestRow[span] = row;
      }
    }
    // The sweeps start after a null target, which is never dropped.
    int first = spans.length > 0 && spans[0] == Cells.NULL ? 1 : 0;
    BitSet dropped =
        switch (operator.policy()) {
          case CONTAINED_WITHIN, CONTAINS_BUT_NOT_EQUAL -> contained(first);
          case NOT_CONTAINED_WITHIN -> containing(first);
          case LEFT_TO_RIGHT -> overlapped(first, bestRow);
          case OVERLAP_ORDERED -> reached(first, repeated);
          case RETAIN_FIRST, RETAIN_LAST ->
              allButOne(operator.policy() == Policy.RETAIN_FIRST ? 1 : -1);
          case EXACT_MATCH -> new BitSet();
        };
    for (int row = 0; row < input.size; row++) {
      if (!dropped.get(spanOf[row])
          && (bestRow[spanOf[row]] == row || operator.policy() == Policy.CONTAINS_BUT_NOT_EQUAL)) {
        out.add(input.cells, row * input.width);
      }
    }
  }

  private static boolean isSpan(long cell) {
    return cell >= 0;
  }

  private BitSet contained(int first) {
    BitSet dropped = new BitSet();
    int greatestEnd = -1;
    for (int i = first; i < spans.length; i++) {
      dropped.set(i, Cells.end(spans[i]) <= greatestEnd || sameBegin(i, i + 1));
      greatestEnd = Math.max(greatestEnd, Cells.end(spans[i]));
    }
    return dropped;
  }

  private BitSet containing(int first) {
    BitSet dropped = new BitSet();
    int leastEnd = Integer.MAX_VALUE;
    for (int i = spans.length - 1; i >= first; i--) {
      dropped.set(i, Cells.end(spans[i]) >= leastEnd || (i > first && sameBegin(i - 1, i)));
      leastEnd = Math.min(leastEnd, Cells.end(spans[i]));
    }
    return dropped;
  }

  /**
   * The targets that another row reaches: it begins no later, and ends no sooner than they begin.
   */
  private BitSet reached(int first, BitSet repeated) {
    BitSet dropped = new BitSet();
    int greatestEnd = -1;
    for (int i = first; i < spans.length; i++) {
      dropped.set(
          i, repeated.get(i) || Cells.begin(spans[i]) <= greatestEnd || sameBegin(i, i + 1));
      greatestEnd = Math.max(greatestEnd, Cells.end(spans[i]));
    }
    return dropped;
  }

  /** All but the least target or, if the sign is negative, the greatest. */
  private BitSet allButOne(int sign) {
    BitSet dropped = new BitSet();
    dropped.set(0, spans.length);
    IntStream.range(0, spans.length)
        .boxed()
        .min((a, b) -> sign * expressions.pool.compare(spans[a], spans[b]))
        .ifPresent(dropped::clear);
    return dropped;
  }

  /** Of the targets with one beginning, the candidate is the longest of the best priority. */
  private BitSet overlapped(int first, int[] bestRow) {
    BitSet dropped = new BitSet();
    dropped.set(first, spans.length);
    int keptEnd = 0;
    for (int i = first; i < spans.length; i++) {
      int best = i;
      for (; sameBegin(i, i + 1); i++) {
        best = rank(bestRow[i + 1], bestRow[best]) <= 0 ? i + 1 : best;
      }
      if (Cells.begin(spans[best]) >= keptEnd) {
        dropped.clear(best);
        keptEnd = Cells.end(spans[best]);
      }
    }
    return dropped;
  }

  private boolean sameBegin(int a, int b) {
    return b < spans.length && Cells.begin(spans[a]) == Cells.begin(spans[b]);
  }

  /** Negative if the first row has the better priority. Null is the worst. */
  private int rank(int row, int other) {
    if (operator.priority() < 0) {
      return 0;
    }
    Object a = expressions.object(input.get(row, operator.priority()));
    Object b = expressions.object(input.get(other, operator.priority()));
    return a == null || b == null
        ? Boolean.compare(a == null, b == null)
        : Values.compare(a, b) * (operator.descending() ? -1 : 1);
  }
}
