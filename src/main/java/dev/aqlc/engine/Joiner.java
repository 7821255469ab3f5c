package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import dev.aqlc.plan.Filter;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Evaluates a join an input at a time, looking up partners through an index on one of its filters.
 * A filter that searches a text waits until its row has a partner, and is then decided once.
 */
final class Joiner {
  /** For each row, how often one that has failed a deferred filter may be met. */
  private static final int MAX_WASTE = 4;

  private final Expressions expressions;
  private final Supplier<Rows> newRows;

  Joiner(Expressions expressions, Supplier<Rows> newRows) {
    this.expressions = expressions;
    this.newRows = newRows;
  }

  /**
   * A {@link JoinStep}, prepared.
   *
   * @param input its index among the join's
   * @param deferred the filters on this input alone that are not in {@code local}
   */
  record Step(
      int input,
      int offset,
      List<Filter> local,
      List<Filter> deferred,
      List<Filter> linking,
      JoinIndex.Recipe index) {}

  static List<Step> steps(Operator.Join join, List<Node> inputs) {
    int[] offsets = new int[inputs.size()];
    for (int i = 1; i < offsets.length; i++) {
      offsets[i] = offsets[i - 1] + inputs.get(i - 1).types.size();
    }
    boolean mayReorder =
        inputs.size() > 1
            && join.filters().stream().allMatch(filter -> arePure(filter.arguments()));
    BitSet taken = new BitSet();
    List<Step> steps = new ArrayList<>();
    List<JoinStep> ordered = JoinStep.order(join);
    for (JoinStep step : ordered) {
      // Inputs without columns share their offset with the next.
      int input =
          IntStream.range(0, offsets.length)
              .filter(
                  i ->
                      !taken.get(i)
                          && offsets[i] == step.offset()
                          && inputs.get(i).types.size() == step.input().width())
              .findFirst()
              .orElseThrow();
      taken.set(input);
      // Without a link, every row of one side would meet every row of the other before any is
      // dropped.
      boolean isLinked =
          ordered.get(Math.min(Math.max(1, steps.size()), ordered.size() - 1)).linking().stream()
              .anyMatch(
                  filter -> filter instanceof Filter.Spans || filter instanceof Filter.Follows);
      Map<Boolean, List<Filter>> waits =
          step.local().stream()
              .collect(partitioningBy(filter -> mayReorder && isLinked && isSearch(filter)));
      steps.add(
          new Step(
              input,
              step.offset(),
              requireNonNull(waits.get(false)),
              requireNonNull(waits.get(true)),
              step.linking().stream()
                  .sorted(Comparator.comparing(filter -> mayReorder && isSearch(filter)))
                  .toList(),
              JoinIndex.recipe(step)));
    }
    return steps;
  }

  /** Whether it makes no difference if, and when, they are evaluated. */
  private static boolean arePure(List<Scalar> scalars) {
    return scalars.stream()
        .allMatch(
            scalar ->
                scalar.isRepeatable()
                    && !(scalar instanceof Scalar.Call call && call.function().user() != null)
                    && arePure(scalar.arguments()));
  }

  private static boolean isSearch(Filter filter) {
    return filter instanceof Filter.Finds
        || (filter instanceof Filter.Not not && isSearch(not.operand()))
        || (filter instanceof Filter.Junction junction
            && junction.operands().stream().anyMatch(Joiner::isSearch));
  }

  Rows join(List<Step> steps, IntFunction<Rows> inputs) {
    Rows joined = null;
    List<Filter> waiting = List.of();
    for (Step step : steps) {
      Rows input = inputs.apply(step.input());
      Rows added = newRows.get();
      if (step.local().isEmpty()) {
        added.reserve(input.size);
      }
      long[] row = new long[added.width];
      for (int r = 0; r < input.size; r++) {
        input.copyTo(r, row, step.offset());
        if (expressions.passes(step.local(), row)) {
          added.add(row, 0);
        }
      }
      boolean isFirst = joined == null;
      joined = joined == null ? added : pair(joined, waiting, added, step, input.width);
      waiting = isFirst ? step.deferred() : List.of();
      if (joined.size == 0) {
        break;
      }
    }
    return requireNonNull(joined);
  }

  /** Filters on the rows of one side, with what they have said of each. */
  private final class Deferred {
    private static final byte PASSES = 1;
    private static final byte FAILS = 2;

    private final List<Filter> filters;
    private final byte[] known;

    Deferred(List<Filter> filters, int rows) {
      this.filters = filters;
      known = new byte[filters.isEmpty() ? 0 : rows];
    }

    boolean hasFailed(int index) {
      return known.length > 0 && known[index] == FAILS;
    }

    boolean passes(int index, long[] row) {
      if (known.length > 0 && known[index] == 0) {
        known[index] = expressions.passes(filters, row) ? PASSES : FAILS;
      }
      return !hasFailed(index);
    }
  }

  private Rows pair(Rows left, List<Filter> waiting, Rows right, Step step, int width) {
    Rows out = newRows.get();
    if (right.size == 0) {
      return out;
    }
    long[] row = new long[out.width];
    Deferred onLeft = new Deferred(waiting, left.size);
    Deferred onRight = new Deferred(step.deferred(), right.size);
    int[] at = {0};
    long[] wasted = {0};
    IntConsumer tryPartner =
        partner -> {
          if (onLeft.hasFailed(at[0]) || onRight.hasFailed(partner)) {
            wasted[0]++;
            return;
          }
          System.arraycopy(
              right.cells, partner * right.width + step.offset(), row, step.offset(), width);
          if (onLeft.passes(at[0], row)
              && onRight.passes(partner, row)
              && expressions.passes(step.linking(), row)) {
            out.add(row, 0);
          }
        };
    JoinIndex index = step.index().build(right, expressions);
    for (; at[0] < left.size; at[0]++) {
      // In a wide join, rows that fail would be met again and again. So it starts over without
      // them.
      if (wasted[0] > MAX_WASTE * ((long) left.size + right.size)) {
        return pair(
            passing(left, waiting),
            List.of(),
            passing(right, step.deferred()),
            new Step(
                step.input(), step.offset(), step.local(), List.of(), step.linking(), step.index()),
            width);
      }
      left.copyTo(at[0], row, 0);
      index.candidates(row, tryPartner);
    }
    return out;
  }

  private Rows passing(Rows rows, List<Filter> filters) {
    Rows kept = newRows.get();
    long[] row = new long[rows.width];
    for (int r = 0; r < rows.size; r++) {
      rows.copyTo(r, row, 0);
      if (expressions.passes(filters, row)) {
        kept.add(row, 0);
      }
    }
    return kept;
  }
}
