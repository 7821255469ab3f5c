package dev.aqlc.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * One step of a left-deep evaluation of a join: an input, and the filters that can be decided once
 * it has been added.
 *
 * @param offset the number of the input's first column in the join's rows
 * @param local the filters on this input alone
 * @param linking the filters that tie it to the inputs before it
 */
public record JoinStep(Operator input, int offset, List<Filter> local, List<Filter> linking) {
  public BitSet columns() {
    BitSet columns = new BitSet();
    columns.set(offset, offset + input.width());
    return columns;
  }

  /**
   * The steps of a join. Each adds, if there is one, an input that a filter ties to those before
   * it.
   */
  public static List<JoinStep> order(Operator.Join join) {
    List<JoinStep> waiting = new ArrayList<>();
    int offset = 0;
    for (Operator input : join.inputs()) {
      waiting.add(new JoinStep(input, offset, List.of(), List.of()));
      offset += input.width();
    }
    List<Filter> filters = new ArrayList<>(join.filters());
    List<JoinStep> steps = new ArrayList<>();
    BitSet bound = new BitSet();
    while (!waiting.isEmpty()) {
      int best = 0;
      for (int i = 1; i < waiting.size(); i++) {
        best =
            waiting.get(i).given(bound, filters).strength()
                    > waiting.get(best).given(bound, filters).strength()
                ? i
                : best;
      }
      JoinStep step = waiting.remove(best).given(bound, filters);
      steps.add(step);
      bound.or(step.columns());
      filters.removeIf(filter -> reads(filter.arguments(), bound));
    }
    return steps;
  }

  /** Whether the scalars read no column but these. */
  public static boolean reads(List<Scalar> scalars, BitSet columns) {
    BitSet others = Scalar.columns(scalars);
    others.andNot(columns);
    return others.isEmpty();
  }

  private JoinStep given(BitSet bound, List<Filter> filters) {
    BitSet own = columns();
    BitSet all = columns();
    all.or(bound);
    return new JoinStep(
        input,
        offset,
        filters.stream().filter(f -> reads(f.arguments(), own)).toList(),
        filters.stream()
            .filter(f -> !reads(f.arguments(), own) && reads(f.arguments(), all))
            .toList());
  }

  private int strength() {
    return linking.stream()
            .anyMatch(
                filter -> filter instanceof Filter.Binary && !(filter instanceof Filter.Greater))
        ? 2
        : linking.isEmpty() ? 0 : 1;
  }
}
