package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The distinct rows that an operator gives for one document: sorted by their cells, unless an
 * {@code order by} lists them.
 */
public final class Table {
  private final Rows rows;
  private final List<Type> types;
  private final CellPool pool;

  /**
   * Text cells keep the span that they copy, so rows that differ only in such spans are merged
   * here.
   */
  Table(Rows all, boolean isSet, List<Type> types, CellPool pool) {
    this.types = types;
    this.pool = pool;
    if (isSet && !copiesText(all, types)) {
      rows = all;
      return;
    }
    rows = all.emptyCopy();
    Set<List<@Nullable Object>> seen = new HashSet<>();
    for (int row = 0; row < all.size; row++) {
      if (seen.add(pool.values(all, row, types))) {
        rows.add(all, row);
      }
    }
  }

  private static boolean copiesText(Rows rows, List<Type> types) {
    for (int column = 0; column < rows.width; column++) {
      for (int row = 0; row < rows.size && types.get(column) == Type.TEXT; row++) {
        if (rows.get(row, column) >= 0) {
          return true;
        }
      }
    }
    return false;
  }

  public String document() {
    return pool.document.host().content();
  }

  public Metadata metadata() {
    return pool.metadata();
  }

  public int size() {
    return rows.size;
  }

  public int width() {
    return rows.width;
  }

  /**
   * If every cell is null or a span of the document: the cells row by row, as {@link Cells}. They
   * never change, and must not be changed. Otherwise none.
   */
  public Optional<long[]> plainCells() {
    boolean plain = true;
    for (int c = 0; c < rows.width; c++) {
      plain &= types.get(c) == Type.SPAN;
    }
    for (int i = 0; plain && !pool.isPlain() && i < rows.size * rows.width; i++) {
      plain = rows.cells[i] == Cells.NULL || pool.isInDocument(rows.cells[i]);
    }
    return plain ? Optional.of(rows.cells) : Optional.empty();
  }

  /**
   * The cell's place in the document, which for detagged text is the markup that it came from; null
   * if it has none.
   */
  public @Nullable Span span(int row, int column) {
    long cell = rows.get(row, column);
    return types.get(column) != Type.SPAN || cell < 0
        ? null
        : pool.isInDocument(cell) ? Cells.toSpan(cell) : pool.excerpt(cell).place();
  }

  /** The cell's place or, for a list, those of its values. */
  public List<Span> places(int row, int column) {
    if (types.get(column).isList() && value(row, column) instanceof List<?> list) {
      return list.stream()
          .map(Table::placed)
          .filter(Span.class::isInstance)
          .map(Span.class::cast)
          .toList();
    }
    Span span = span(row, column);
    return span == null ? List.of() : List.of(span);
  }

  /** The span of the document that a cell is, or whose text it copies. */
  public @Nullable Span source(int row, int column) {
    return pool.isInDocument(rows.get(row, column)) ? Cells.toSpan(rows.get(row, column)) : null;
  }

  /** The cell as one of the {@link Values}. */
  public @Nullable Object value(int row, int column) {
    return pool.value(rows.get(row, column), types.get(column));
  }

  /** The cell as text, or null. */
  public @Nullable String text(int row, int column) {
    Object value = pool.value(rows.get(row, column), Type.TEXT);
    return value == null ? null : Values.text(value);
  }

  /**
   * A row as a value that can be compared between documents: like {@link #value}, but a span that
   * has a place in the document is that {@link Span}.
   */
  public List<@Nullable Object> row(int row) {
    List<@Nullable Object> cells = new ArrayList<>(rows.width);
    for (int c = 0; c < rows.width; c++) {
      Span span = span(row, c);
      cells.add(span != null ? span : placed(value(row, c)));
    }
    return cells;
  }

  private static @Nullable Object placed(@Nullable Object value) {
    return value instanceof List<?> list
        ? list.stream().map(Table::placed).toList()
        : value instanceof Excerpt excerpt && excerpt.place() != null ? excerpt.place() : value;
  }
}
