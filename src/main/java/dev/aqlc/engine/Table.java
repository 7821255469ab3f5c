package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows that an operator gives for one document: sorted by their cells, and distinct. */
public final class Table {
  private final Rows rows;
  private final List<Type> types;
  private final String document;
  private final Constants constants;

  /**
   * Text cells keep the span that they copy, so rows that differ only in such spans are merged
   * here.
   */
  Table(Rows all, List<Type> types, String document, Constants constants, SourceRange origin) {
    this.types = types;
    this.document = document;
    this.constants = constants;
    if (!types.contains(Type.TEXT)) {
      rows = all;
      return;
    }
    rows = new Rows(all.width, Integer.MAX_VALUE, origin);
    Set<List<@Nullable Object>> seen = new HashSet<>();
    for (int row = 0; row < all.size; row++) {
      if (seen.add(values(all, row, types, document, constants))) {
        rows.add(all.cells, row * all.width);
      }
    }
  }

  static List<@Nullable Object> values(
      Rows rows, int row, List<Type> types, String document, Constants constants) {
    List<@Nullable Object> values = new ArrayList<>(rows.width);
    for (int c = 0; c < rows.width; c++) {
      long cell = rows.get(row, c);
      values.add(
          types.get(c) == Type.SPAN && cell >= 0
              ? Cells.toSpan(cell)
              : constants.value(cell, document));
    }
    return values;
  }

  public String document() {
    return document;
  }

  public int size() {
    return rows.size;
  }

  public int width() {
    return rows.width;
  }

  /** The cell's span; null if it is null, or not a span. */
  public @Nullable Span span(int row, int column) {
    return types.get(column) == Type.SPAN ? source(row, column) : null;
  }

  /** The span that a cell is, or whose text it copies. */
  public @Nullable Span source(int row, int column) {
    return rows.get(row, column) >= 0 ? Cells.toSpan(rows.get(row, column)) : null;
  }

  /** The cell as text, or null. */
  public @Nullable String text(int row, int column) {
    Object value = constants.value(rows.get(row, column), document);
    return value == null ? null : value.toString();
  }

  /** A row as a value: each cell is a {@link Span}, a text, another constant or null. */
  public List<@Nullable Object> row(int row) {
    return values(rows, row, types, document, constants);
  }
}
