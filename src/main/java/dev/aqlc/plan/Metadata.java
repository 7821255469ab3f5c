package dev.aqlc.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What comes with a document besides its text. Values are converted to their declared types when
 * they are read; a span is a {@link Span}.
 *
 * @param columns the other columns of {@code Document}
 * @param views the rows of external views, by external name, without their nulls
 */
public record Metadata(
    Map<String, Object> columns, Map<String, List<Map<String, Object>>> views, @Nullable Key key) {
  public static final String LABEL = "label";
  public static final Metadata NONE = new Metadata(Map.of(), Map.of());

  public Metadata(Map<String, Object> columns, Map<String, List<Map<String, Object>>> views) {
    this(columns, views, null);
  }

  public Metadata with(@Nullable Key other) {
    return new Metadata(columns, views, other);
  }

  /** With further columns, where it lacks them. */
  public Metadata orElse(Map<String, ?> defaults) {
    Map<String, Object> all = new HashMap<>(defaults);
    all.putAll(columns);
    return new Metadata(all, views, key);
  }

  /** With its spans where edits have moved them. */
  public Metadata moved(UnaryOperator<Span> move) {
    Map<String, List<Map<String, Object>>> rows = new HashMap<>();
    views.forEach(
        (name, old) -> rows.put(name, old.stream().map(row -> moved(row, move)).toList()));
    return new Metadata(moved(columns, move), rows, key);
  }

  private static Map<String, Object> moved(Map<String, Object> row, UnaryOperator<Span> move) {
    Map<String, Object> copy = new HashMap<>(row);
    copy.replaceAll((column, value) -> value instanceof Span span ? move.apply(span) : value);
    return copy;
  }
}
