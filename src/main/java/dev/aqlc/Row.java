package dev.aqlc;

import static java.util.stream.Collectors.joining;

import dev.aqlc.engine.Table;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row of a {@link View}. Rows are equal if their columns and cells are. */
public final class Row {
  private final List<String> columns;
  private final List<@Nullable Cell> cells = new ArrayList<>();

  Row(List<String> columns, Table table, int row) {
    this.columns = columns;
    for (int c = 0; c < columns.size(); c++) {
      Span span = table.span(row, c);
      String text = table.text(row, c);
      cells.add(
          text == null
              ? null
              : span == null ? new Cell(-1, -1, text) : new Cell(span.begin(), span.end(), text));
    }
  }

  /** The names of its columns, in order. */
  public List<String> columns() {
    return columns;
  }

  /**
   * The cell in a column, or null if the cell is null.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public @Nullable Cell get(String column) {
    return cells.get(indexOf(column, columns));
  }

  /**
   * An edit that gives one of this row's cells a new value.
   *
   * @throws IllegalArgumentException if there is no such column, or the cell is null
   */
  public Edit edit(String column, String newValue) {
    Cell cell = get(column);
    if (cell == null) {
      throw new IllegalArgumentException("`" + column + "` is null in this row");
    }
    return new Edit(column, cell.begin(), cell.end(), cell.text(), newValue);
  }

  static int indexOf(String column, List<String> columns) {
    int index = columns.indexOf(column);
    if (index < 0) {
      throw new IllegalArgumentException(
          "there is no column `" + column + "`; " + Spelling.suggest(column, columns, "columns"));
    }
    return index;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row row && columns.equals(row.columns) && cells.equals(row.cells);
  }

  @Override
  public int hashCode() {
    return cells.hashCode();
  }

  @Override
  public String toString() {
    return IntStream.range(0, cells.size())
        .mapToObj(c -> columns.get(c) + "=" + cells.get(c))
        .collect(joining(", ", "{", "}"));
  }
}
