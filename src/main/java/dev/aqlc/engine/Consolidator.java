package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Evaluates {@code consolidate on}. The input is sorted, so of rows that tie the first is the
 * least.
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
    Rows targets = new Rows(1, Integer.MAX_VALUE, operator.range());
    for (int row = 0; row < input.size; row++) {
      targets.add(input.cells, row * input.width + operator.target());
    }
    spans = Arrays.copyOf(targets.distinct().cells, targets.size);
  }

  void keepIn(Rows out) {
    int[] spanOf = new int[input.size];
    int[] bestRow = new int[spans.length];
    Arrays.fill(bestRow, -1);
    for (int row = 0; row < input.size; row++) {
      long target = input.get(row, operator.target());
      int guess = row == 0 ? 0 : Math.min(spanOf[row - 1] + 1, spans.length - 1);
      int span = spans[guess] == target ? guess : Arrays.binarySearch(spans, target);
      spanOf[row] = span;
      if (bestRow[span] < 0 || (target >= 0 && rank(row, bestRow[span]) < 0)) {
        bestRow[span] = row;
      }
    }
    int first = spans.length > 0 && spans[0] == Cells.NULL ? 1 : 0;
    BitSet dropped =
        switch (operator.policy()) {
          case CONTAINED_WITHIN, CONTAINS_BUT_NOT_EQUAL -> contained(first);
          case NOT_CONTAINED_WITHIN -> containing(first);
          case LEFT_TO_RIGHT -> overlapped(first, bestRow);
          case EXACT_MATCH -> new BitSet();
        };
    for (int row = 0; row < input.size; row++) {
      if (!dropped.get(spanOf[row])
          && (bestRow[spanOf[row]] == row || operator.policy() == Policy.CONTAINS_BUT_NOT_EQUAL)) {
        out.add(input.cells, row * input.width);
      }
    }
  }

  private BitSet contained(int first) {
    BitSet dropped = new BitSet();
    int reach = -1;
    for (int i = first; i < spans.length; i++) {
      dropped.set(i, Cells.end(spans[i]) <= reach || sameBegin(i, i + 1));
      reach = Math.max(reach, Cells.end(spans[i]));
    }
    return dropped;
  }

  private BitSet containing(int first) {
    BitSet dropped = new BitSet();
    int earliestEnd = Integer.MAX_VALUE;
    for (int i = spans.length - 1; i >= first; i--) {
      dropped.set(i, Cells.end(spans[i]) >= earliestEnd || (i > first && sameBegin(i - 1, i)));
      earliestEnd = Math.min(earliestEnd, Cells.end(spans[i]));
    }
    return dropped;
  }

  private BitSet overlapped(int first, int[] bestRow) {
    BitSet dropped = new BitSet();
    dropped.set(first, spans.length);
    int free = 0;
    for (int i = first; i < spans.length; i++) {
      int best = i;
      for (; sameBegin(i, i + 1); i++) {
        best = rank(bestRow[i + 1], bestRow[best]) <= 0 ? i + 1 : best;
      }
      if (Cells.begin(spans[best]) >= free) {
        dropped.clear(best);
        free = Cells.end(spans[best]);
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
        : Scalar.compare(a, b) * (operator.descending() ? -1 : 1);
  }
}
