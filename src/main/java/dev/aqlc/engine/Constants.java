package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Scalar;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The constants of a plan, numbered in their own order. */
final class Constants {
  private final List<Object> values;
  private final Map<Object, Long> cells = new HashMap<>();

  Constants(Dag dag) {
    values =
        dag.scalars().stream()
            .flatMap(
                scalar ->
                    Stream.ofNullable(
                        scalar instanceof Scalar.Constant constant ? constant.value() : null))
            .distinct()
            .sorted(
                Comparator.<Object, String>comparing(value -> value.getClass().getName())
                    .thenComparing(Scalar::compare))
            .toList();
    for (int i = 0; i < values.size(); i++) {
      cells.put(values.get(i), (long) i - values.size());
    }
  }

  long cell(@Nullable Object value) {
    return value == null ? Cells.NULL : requireNonNull(cells.get(value));
  }

  /** A constant's value, a span's text, or null. */
  @Nullable Object value(long cell, String text) {
    return cell >= 0
        ? text.substring(Cells.begin(cell), Cells.end(cell))
        : cell == Cells.NULL ? null : values.get((int) (cell + values.size()));
  }
}
