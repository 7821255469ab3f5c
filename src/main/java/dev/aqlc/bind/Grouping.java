package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.function.Builtin;
import dev.aqlc.plan.Aggregate;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds {@code group by} and aggregates. The row of a group has the columns of its first row, then
 * the keys and arguments that had to be computed, then the aggregates.
 */
final class Grouping {
  private final RowScope scope;
  private final ExpressionBinder ungrouped;
  private final List<Expression> keys;
  private final List<Expression.Call> aggregates;
  private final Map<Object, Scalar> held = new HashMap<>();

  Grouping(Query.Block block, RowScope scope, ExpressionBinder ungrouped) {
    this.scope = scope;
    this.ungrouped = ungrouped;
    Query.Trailers trailers = block.trailers();
    keys = trailers.group() == null ? List.of() : trailers.group().keys();
    aggregates =
        Stream.concat(
                block.selected(),
                trailers.order() == null ? Stream.of() : trailers.order().keys().stream())
            .flatMap(Expression::walk)
            .flatMap(
                part ->
                    part instanceof Expression.Call call && aggregate(call) != null
                        ? Stream.of(call)
                        : Stream.of())
            .toList();
  }

  boolean isNeeded() {
    return !keys.isEmpty() || !aggregates.isEmpty();
  }

  Operator group(Operator input, SourceRange range) {
    List<Scalar> row = new ArrayList<>(input.fields(range));
    List<Integer> keyColumns =
        keys.stream().map(key -> Clauses.place(ungrouped.scalar(key), row)).toList();
    List<Operator.Aggregation> aggregations =
        aggregates.stream().map(call -> aggregation(call, row)).toList();
    for (int k = 0; k < keys.size(); k++) {
      held.put(
          shape(keys.get(k)),
          new Scalar.Field(
              keyColumns.get(k), row.get(keyColumns.get(k)).type(), keys.get(k).range()));
    }
    for (int a = 0; a < aggregates.size(); a++) {
      held.put(
          shape(aggregates.get(a)),
          new Scalar.Field(row.size() + a, aggregations.get(a).type(), aggregates.get(a).range()));
    }
    return new Operator.Group(Clauses.project(input, row, range), keyColumns, aggregations, range);
  }

  /** The column of a group's row that holds a key or an aggregate. */
  Optional<Scalar> held(Expression expression) {
    return held.isEmpty() ? Optional.empty() : Optional.ofNullable(held.get(shape(expression)));
  }

  /** Throws unless a selected scalar is the same in all rows of a group. */
  void requireGrouped(Scalar scalar) {
    BitSet others = Scalar.columns(List.of(scalar));
    others.andNot(Scalar.columns(List.copyOf(held.values())));
    if (!others.isEmpty()) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT, scalar.range(), "this can differ between the rows of a group")
          .help("add it to `group by`, or put it in an aggregate such as `Min`")
          .raise();
    }
  }

  private Operator.Aggregation aggregation(Expression.Call call, List<Scalar> row) {
    Aggregate function = requireNonNull(aggregate(call));
    if (call.arguments().size() != 1) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              call.range(),
              "`" + call.function().text() + "` takes one argument")
          .raise();
    }
    Expression written = call.arguments().get(0);
    Scalar argument =
        function == Aggregate.COUNT && written instanceof Expression.Star
            ? new Scalar.Constant(true, Type.BOOLEAN, written.range())
            : ungrouped.scalar(written);
    Type type = function.type(argument.type());
    if (type == null) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(argument.range(), "this is " + argument.type()),
              "`" + call.function().text() + "` cannot take a value of this type")
          .raise();
    }
    return new Operator.Aggregation(function, Clauses.place(argument, row), type, call.range());
  }

  private @Nullable Aggregate aggregate(Expression.Call call) {
    Builtin builtin = ungrouped.builtin(call);
    return builtin != null && builtin.meaning() instanceof Builtin.OfGroup ofGroup
        ? ofGroup.aggregate()
        : null;
  }

  /** Equal for expressions that differ only in how they are spelt. */
  private Object shape(Expression expression) {
    if (expression instanceof Expression.Column column) {
      return ungrouped.known(column).isPresent()
          ? column.name().text()
          : scope.resolve(column.name()).index();
    }
    return List.of(
        expression instanceof Expression.Call call
            ? call.function().text()
            : expression instanceof Expression.Case ? "case" : expression.range().text(),
        expression.parts().stream().map(this::shape).toList());
  }
}
