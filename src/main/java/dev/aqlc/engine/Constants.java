package dev.aqlc.engine;

import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The constants of a plan, numbered in their own order. */
final class Constants {
  private final List<Object> values;
  private final Map<Object, Long> cells = new HashMap<>();

  Constants(Dag dag) {
    values = dag.constants().distinct().sorted(Constants::compare).toList();
    for (int i = 0; i < values.size(); i++) {
      cells.put(values.get(i), (long) i - values.size());
    }
  }

  /** Values of one type are in their own order. */
  static int compare(Object first, Object second) {
    int byType =
        first instanceof List<?> && second instanceof List<?>
            ? 0
            : first.getClass().getName().compareTo(second.getClass().getName());
    return byType != 0 ? byType : Values.compare(first, second);
  }

  /** They are the cells from minus this up to -1. */
  int size() {
    return values.size();
  }

  @Nullable Long cell(Object value) {
    return cells.get(value);
  }

  Object value(long cell) {
    return values.get((int) (cell + values.size()));
  }
}
