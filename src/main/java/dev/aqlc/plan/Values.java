package dev.aqlc.plan;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What holds for values of every type. A value is a String, Integer, Float, Boolean, {@link
 * Excerpt}, a list of those, or null.
 */
public final class Values {
  private Values() {}

  /**
   * The order of {@code order by}. Null comes first, and spans of the document before those of
   * other texts.
   */
  public static int compare(@Nullable Object first, @Nullable Object second) {
    if (first == null || second == null) {
      return Boolean.compare(first != null, second != null);
    }
    if (first instanceof Excerpt a && second instanceof Excerpt b) {
      return a.host().equals(b.host())
          ? Span.ORDER.compare(a.span(), b.span())
          : a.host().isDocument()
              ? -1
              : b.host().isDocument() ? 1 : a.host().content().compareTo(b.host().content());
    }
    if (first instanceof List<?> a && second instanceof List<?> b) {
      for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
        int order = compare(a.get(i), b.get(i));
        if (order != 0) {
          return order;
        }
      }
      return Integer.compare(a.size(), b.size());
    }
    return first instanceof Number a && second instanceof Number b
        ? Double.compare(a.doubleValue(), b.doubleValue())
        : text(first).compareTo(text(second));
  }

  /** A value as {@code GetString} gives it. */
  public static String text(Object value) {
    return value instanceof Excerpt excerpt
        ? excerpt.text()
        : value instanceof List<?> list
            ? list.stream().map(Values::text).collect(joining(";"))
            : value.toString();
  }

  /**
   * A value from outside as one of a type, or null if it cannot be. Numbers and truth values may be
   * given as text.
   */
  public static @Nullable Object convert(Object value, Type type) {
    String text =
        value instanceof String || value instanceof Number || value instanceof Boolean
            ? value.toString()
            : null;
    try {
      return type.isList()
          ? (value instanceof List<?> ? value : null)
          : type == Type.SPAN
              ? (value instanceof Excerpt ? value : null)
              : type.isText()
                  ? (value instanceof Excerpt excerpt ? excerpt.text() : text)
                  : text == null
                      ? null
                      : type == Type.INTEGER
                          ? (Object) Integer.valueOf(text.strip())
                          : type == Type.FLOAT
                              ? (Object) Float.valueOf(text)
                              : text.strip().matches("(?i)true|false")
                                  ? Boolean.valueOf(text.strip())
                                  : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
