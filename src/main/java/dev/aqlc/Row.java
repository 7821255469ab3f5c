package dev.aqlc;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.aqlc.engine.Table;
import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Spelling;
import dev.aqlc.writeback.CellEdit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of a {@link View}. Rows are equal if their columns and cells are. */
public final class Row {
  private static final long[] NO_SPANS = {};

  /** The names of a view's columns, and the index of each. */
  static final class Columns {
    final List<String> names;
    private final String[] byIndex;

    /** By the low bits of a name's hash, the index that it probably has. */
    private final int[] guesses;

    Columns(List<String> names) {
      this.names = names;
      byIndex = names.toArray(String[]::new);
      guesses = new int[8 * Integer.highestOneBit(names.size() + 1)];
      for (String name : names) {
        guesses[name.hashCode() & (guesses.length - 1)] = names.indexOf(name);
      }
    }

    int indexOf(String column) {
      int guess = guesses[column.hashCode() & (guesses.length - 1)];
      return guess < byIndex.length && column.equals(byIndex[guess])
          ? guess
          : Row.indexOf(column, names);
    }
  }

  private final Columns columns;

  /**
   * The cells or, if they are all spans of the document, none: they are then cut from it on demand.
   */
  private final List<@Nullable Cell> cells;

  private final String document;
  private final long[] spans;
  private final int offset;

  /** The lists, and the spans of other texts, by column. */
  private final Map<Integer, Object> unusual;

  Row(Columns columns, String document, long[] spans, int offset) {
    this.columns = columns;
    this.document = document;
    this.spans = spans;
    this.offset = offset;
    cells = List.of();
    unusual = Map.of();
  }

  Row(Columns columns, Table table, int row) {
    this.columns = columns;
    document = "";
    spans = NO_SPANS;
    offset = 0;
    cells = new ArrayList<>();
    unusual = new HashMap<>(0);
    for (int c = 0; c < columns.names.size(); c++) {
      Object value = table.value(row, c);
      cells.add(value == null ? null : ApiValues.cell(value));
      if (value instanceof List<?>
          || (value instanceof Excerpt span && !span.host().isDocument())) {
        unusual.put(c, value);
      }
    }
  }

  private @Nullable Cell cell(int column) {
    if (spans.length == 0) {
      return cells.get(column);
    }
    long span = spans[offset + column];
    return span == Cells.NULL
        ? null
        : new Cell(
            Cells.begin(span),
            Cells.end(span),
            document.substring(Cells.begin(span), Cells.end(span)));
  }

  private List<@Nullable Cell> cells() {
    List<@Nullable Cell> all = new ArrayList<>();
    for (int c = 0; c < columns.names.size(); c++) {
      all.add(cell(c));
    }
    return all;
  }

  /** The names of its columns, in order. */
  public List<String> columns() {
    return columns.names;
  }

  /**
   * The cell in a column, or null if the cell is null.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public @Nullable Cell get(String column) {
    return cell(columns.indexOf(column));
  }

  /**
   * The values of a list, for which {@link #get} gives one text. Any other cell is a list of one,
   * and null a list of none.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public List<Cell> list(String column) {
    return unusual.get(columns.indexOf(column)) instanceof List<?> list
        ? list.stream().map(ApiValues::cell).toList()
        : Stream.ofNullable(get(column)).toList();
  }

  /**
   * The text that a span lies in, if that is not the document's: a detagged text, for example.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public Optional<String> otherText(String column) {
    return unusual.get(columns.indexOf(column)) instanceof Excerpt span
        ? Optional.of(span.host().content())
        : Optional.empty();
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
    Span place =
        unusual.get(columns.indexOf(column)) instanceof Excerpt span
            ? requireNonNullElse(span.place(), CellEdit.NOWHERE)
            : new Span(cell.begin(), cell.end());
    return new Edit(column, place.begin(), place.end(), cell.text(), newValue);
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
    return other instanceof Row row
        && columns.names.equals(row.columns.names)
        && cells().equals(row.cells())
        && unusual.equals(row.unusual);
  }

  @Override
  public int hashCode() {
    return cells().hashCode();
  }

  @Override
  public String toString() {
    return IntStream.range(0, columns.names.size())
        .mapToObj(c -> columns.names.get(c) + "=" + cell(c))
        .collect(joining(", ", "{", "}"));
  }
}
