package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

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

  Rows join(Operator.Join join, Function<Operator, Rows> inputs) {
    Rows joined = null;
    for (JoinStep step : JoinStep.order(join)) {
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
    }
    return requireNonNull(joined);
  }

  private Rows pair(Rows left, Rows right, JoinStep step, int width) {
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
    JoinIndex index = JoinIndex.of(step, right, expressions);
    for (int l = 0; l < left.size && right.size > 0; l++) {
      left.copyTo(l, row, 0);
      index.candidates(row, tryPartner);
    }
    return out;
  }
}
