package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates {@code group by} and {@code order by}, which go by values and not by cells: two copies
 * of one text are one key.
 */
final class Grouper {
  private final Rows input;
  private final List<Type> types;
  private final CellPool pool;

  Grouper(Rows input, List<Type> types, CellPool pool) {
    this.input = input;
    this.types = types;
    this.pool = pool;
  }

  Rows ordered(List<Integer> keys) {
    Rows out = input.emptyCopy();
    groups(keys).forEach(rows -> rows.forEach(row -> out.add(input, row)));
    return out;
  }

  void group(Operator.Group group, Rows out) {
    long[] cells = new long[out.width];
    Arrays.fill(cells, Cells.NULL);
    for (List<Integer> rows :
        group.keys().isEmpty() && input.size == 0
            ? List.of(List.<Integer>of())
            : groups(group.keys())) {
      if (!rows.isEmpty()) {
        input.copyTo(rows.get(0), cells, 0);
      }
      int column = input.width;
      for (Operator.Aggregation aggregation : group.aggregations()) {
        cells[column++] =
            pool.cell(
                aggregation
                    .function()
                    .apply(
                        rows.stream()
                            .flatMap(row -> Stream.ofNullable(value(row, aggregation.column())))
                            .toList()));
      }
      out.add(cells, 0);
    }
  }

  /** The rows of each key, with the keys in order. */
  private Collection<List<Integer>> groups(List<Integer> keys) {
    Map<List<@Nullable Object>, List<Integer>> groups = new TreeMap<>(Values::compare);
    for (int row = 0; row < input.size; row++) {
      List<@Nullable Object> key = new ArrayList<>();
      for (int column : keys) {
        key.add(value(row, column));
      }
      groups.computeIfAbsent(key, added -> new ArrayList<>()).add(row);
    }
    return groups.values();
  }

  private @Nullable Object value(int row, int column) {
    return pool.value(input.get(row, column), types.get(column));
  }
}
