package dev.aqlc;

import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the engine's values into the API's, and back. They differ in their spans. */
final class ApiValues {
  private ApiValues() {}

  static Cell cell(Object value) {
    return value instanceof Excerpt span
        ? new Cell(span.span().begin(), span.span().end(), span.text())
        : new Cell(-1, -1, Values.text(value));
  }

  static List<@Nullable Object> toApi(List<?> values) {
    List<@Nullable Object> converted = new ArrayList<>();
    values.forEach(
        value ->
            converted.add(
                value instanceof Excerpt
                    ? cell(value)
                    : value instanceof List<?> list ? toApi(list) : value));
    return converted;
  }

  static @Nullable Object fromApi(@Nullable Object value) {
    return value instanceof Cell cell
        ? (cell.isSpan() ? new Span(cell.begin(), cell.end()) : cell.text())
        : value instanceof List<?> list ? list.stream().map(ApiValues::fromApi).toList() : value;
  }
}
