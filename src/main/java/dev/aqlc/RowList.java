package dev.aqlc;

import dev.aqlc.engine.Table;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.stream.IntStream;

/**
 * The rows of a table whose cells are all spans of the document. Each is made when it is asked for.
 */
final class RowList extends AbstractList<Row> implements RandomAccess {
  private final Row.Columns columns;
  private final String document;
  private final long[] cells;
  private final int size;

  private RowList(Row.Columns columns, String document, long[] cells, int size) {
    this.columns = columns;
    this.document = document;
    this.cells = cells;
    this.size = size;
  }

  static List<Row> of(Row.Columns columns, Table table) {
    long[] cells = table.size() == 0 ? null : table.plainCells().orElse(null);
    return table.size() == 0
        ? List.of()
        : cells != null
            ? new RowList(columns, table.document(), cells, table.size())
            : IntStream.range(0, table.size())
                .mapToObj(row -> new Row(columns, table, row))
                .toList();
  }

  @Override
  public Row get(int index) {
    return new Row(
        columns, document, cells, Objects.checkIndex(index, size) * columns.names.size());
  }

  @Override
  public int size() {
    return size;
  }
}
