package dev.aqlc.bind;

import dev.aqlc.plan.Aggregate;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Query;
import dev.aqlc.syntax.Statement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The views that a statement passes as tables to functions which give a single value.
 *
 * <p>Each becomes one more input of the statement. That input has exactly one row, so joining it
 * changes no other, and its one cell holds the table as a list of rows. So {@code select f(V, W.w)
 * from W} is bound like {@code select f(T.rows, W.w) from W, (select List(row) as rows from V) T}.
 */
final class TableArguments {
  private static final ScalarFunction ROW =
      new ScalarFunction(
          "the row of a table",
          in -> IntStream.range(0, in.count()).mapToObj(in::value).toList(),
          ignored -> FunctionGraph.OPAQUE,
          ScalarFunction.Reads.PLACES,
          false,
          null);

  private record Passed(Expression.Column view, Statement.Parameter parameter) {}

  private final List<Operator> own;
  private final List<Operator> tables = new ArrayList<>();
  private final IdentityHashMap<Expression, Scalar> cells = new IdentityHashMap<>();

  /** {@code own} are the statement's other inputs, which come first. */
  TableArguments(
      List<Operator> own,
      Stream<Expression> expressions,
      Names names,
      Function<Name, Bound> views) {
    this.own = own;
    for (Passed passed : passed(expressions, names).toList()) {
      SourceRange range = passed.view().range();
      cells.put(passed.view(), new Scalar.Field(ownWidth() + tables.size(), Type.LIST, range));
      tables.add(
          packed(
              FunctionBinder.located(views.apply(passed.view().name()), passed.parameter(), range),
              range));
    }
  }

  /** The views that a query passes in this way. */
  static Stream<Name> views(Query query, Names names) {
    return passed(query.expressions(), names).map(passed -> passed.view().name());
  }

  /** The statement's own inputs, and then one for each table. */
  List<Operator> inputs() {
    return Stream.concat(own.stream(), tables.stream()).toList();
  }

  /** The number of columns before the tables' cells. */
  int ownWidth() {
    return own.stream().mapToInt(Operator::width).sum();
  }

  /** The rows of other inputs, each followed by the tables' cells. */
  Operator after(Operator rows, SourceRange range) {
    return tables.isEmpty()
        ? rows
        : new Operator.Join(
            Stream.concat(Stream.of(rows), tables.stream()).toList(), List.of(), range);
  }

  /**
   * The rows of an extraction, with the tables' cells where {@link #held} says, and its own columns
   * still last. It lacks the columns of its inputs if none is read, and then any can fill in.
   */
  Operator within(Bound extracted, SourceRange range) {
    if (tables.isEmpty()) {
      return extracted.operator();
    }
    int width = extracted.operator().width();

    return Operator.Project.of(
        after(extracted.operator(), range),
        Stream.of(
                IntStream.range(0, ownWidth()).map(column -> Math.min(column, width - 1)),
                IntStream.range(width, width + tables.size()),
                IntStream.range(width - extracted.columns().size(), width))
            .flatMapToInt(part -> part),
        range);
  }

  /** The cell that holds an argument, if that is a table. */
  Optional<Scalar> held(Expression argument) {
    return Optional.ofNullable(cells.get(argument));
  }

  private static Stream<Passed> passed(Stream<Expression> expressions, Names names) {
    return expressions
        .flatMap(Expression::walk)
        .flatMap(
            part -> part instanceof Expression.Call call ? passed(call, names) : Stream.empty());
  }

  private static Stream<Passed> passed(Expression.Call call, Names names) {
    Names.Symbol symbol = names.find(Statement.Kind.FUNCTION, call.function());
    if (symbol == null
        || !(symbol.definition() instanceof Statement.CreateFunction function)
        || function.result() == null
        || function.parameters().size() != call.arguments().size()) {
      return Stream.empty();
    }
    return IntStream.range(0, call.arguments().size())
        .filter(i -> function.parameters().get(i).type() == null)
        .boxed()
        .flatMap(
            i ->
                call.arguments().get(i) instanceof Expression.Column view
                    ? Stream.of(new Passed(view, function.parameters().get(i)))
                    : Stream.empty());
  }

  private static Operator packed(Operator table, SourceRange range) {
    List<Scalar> fields = table.fields(range);
    Operator rows =
        new Operator.Project(table, List.of(new Scalar.Call(ROW, fields, Type.LIST, range)), range);
    Operator.Aggregation all = new Operator.Aggregation(Aggregate.LIST, 0, Type.LIST, range);
    return Operator.Project.of(
        new Operator.Group(rows, List.of(), List.of(all), range), IntStream.of(1), range);
  }
}
