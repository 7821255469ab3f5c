package dev.aqlc.writeback;

import dev.aqlc.engine.Table;
import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Span;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some edits of one document in the order of their cells, each with the row that has its cell. */
final class EditOrder {
  /** Indexes of edits, by span, then column, then index. */
  final int[] order;

  /** For each place in the order, the row; or -1 if the table has no such cell. */
  final int[] rows;

  private final long[] spans;
  private final int[] columns;

  EditOrder(List<CellEdit> edits, Table table, List<Integer> updatable) {
    spans = new long[edits.size()];
    columns = new int[edits.size()];
    boolean sorted = true;
    for (int i = 0; i < spans.length; i++) {
      CellEdit edit = edits.get(i);
      spans[i] = Cells.of(edit.span());
      columns[i] = edit.column();
      sorted &= i == 0 || compare(i - 1, spans[i], columns[i]) <= 0;
    }
    IntStream indexes = IntStream.range(0, spans.length);
    order =
        sorted
            ? indexes.toArray()
            : indexes
                .boxed()
                .sorted((a, b) -> compare(a, spans[b], columns[b]))
                .mapToInt(Integer::intValue)
                .toArray();
    rows = new int[order.length];
    Arrays.fill(rows, -1);
    for (int column : updatable) {
      for (int row = 0; row < table.size(); row++) {
        Span span = table.span(row, column);
        long cell = span == null ? 0 : Cells.of(span);
        for (int at = span == null ? order.length : firstNotBelow(cell, column);
            at < order.length && compare(order[at], cell, column) == 0;
            at++) {
          rows[at] = row;
        }
      }
    }
  }

  /** Whether the edits at two places of the order are of one cell. */
  boolean shareCell(int first, int second) {
    return compare(order[first], spans[order[second]], columns[order[second]]) == 0;
  }

  private int compare(int edit, long span, int column) {
    return spans[edit] != span
        ? Long.compare(spans[edit], span)
        : Integer.compare(columns[edit], column);
  }

  private int firstNotBelow(long span, int column) {
    int low = 0;
    for (int high = order.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (compare(order[middle], span, column) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
