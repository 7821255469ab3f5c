package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.plan.Filter;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Evaluates a join an input at a time, looking up partners through an index on one of its filters.
 */
final class Joiner {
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
   */
  record Step(
      int input, int offset, List<Filter> local, List<Filter> linking, JoinIndex.Recipe index) {}

  static List<Step> steps(Operator.Join join, List<Node> inputs) {
    int[] offsets = new int[inputs.size()];
    for (int i = 1; i < offsets.length; i++) {
      offsets[i] = offsets[i - 1] + inputs.get(i - 1).types.size();
    }
    BitSet taken = new BitSet();
    List<Step> steps = new ArrayList<>();
    for (JoinStep step : JoinStep.order(join)) {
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
      steps.add(
          new Step(input, step.offset(), step.local(), step.linking(), JoinIndex.recipe(step)));
    }
    return steps;
  }

  Rows join(List<Step> steps, IntFunction<Rows> inputs) {
    Rows joined = null;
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
      joined = joined == null ? added : pair(joined, added, step, input.width);
      if (joined.size == 0) {
        break;
      }
    }
    return requireNonNull(joined);
  }

  private Rows pair(Rows left, Rows right, Step step, int width) {
    Rows out = newRows.get();
    long[] row = new long[out.width];
    IntConsumer tryPartner =
        partner -> {
          System.arraycopy(
              right.cells, partner * right.width + step.offset(), row, step.offset(), width);
          if (expressions.passes(step.linking(), row)) {
            out.add(row, 0);
          }
        };
    JoinIndex index = step.index().build(right, expressions);
    for (int l = 0; l < left.size && right.size > 0; l++) {
      left.copyTo(l, row, 0);
      index.candidates(row, tryPartner);
    }
    return out;
  }
}
