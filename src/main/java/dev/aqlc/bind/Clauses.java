package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the clauses of a statement over its inputs, in the order in which they take effect: the
 * filters, {@code group by}, the select list, {@code consolidate on}, {@code order by} and {@code
 * limit}.
 */
final class Clauses {
  static final int MAX_COLUMNS = 1000;

  private final Query.Block block;
  private final Resources resources;
  private final RowScope scope;
  private final Function<Name, Bound> views;

  /** {@code views} gives those that are passed to functions. */
  Clauses(Query.Block block, Resources resources, RowScope scope, Function<Name, Bound> views) {
    this.views = views;
    this.block = block;
    this.resources = resources;
    this.scope = scope;
  }

  /** {@code select} fills the select list. */
  Bound bind(List<Operator> inputs, Consumer<SelectList> select) {
    TableArguments tables =
        new TableArguments(
            inputs,
            block.extraction() == null
                ? Stream.concat(block.selected(), block.clauses())
                : block.clauses(),
            resources.names,
            views);
    ExpressionBinder ungrouped = new ExpressionBinder(resources, scope, tables::held);
    Grouping grouping = new Grouping(block, scope, ungrouped);
    Operator rows = joined(tables.inputs(), ungrouped);
    Query.Trailers trailers = block.trailers();
    if (grouping.isNeeded()) {
      rows =
          grouping.group(rows, trailers.group() != null ? trailers.group().range() : block.range());
    }
    ExpressionBinder expressions =
        grouping.isNeeded() ? new ExpressionBinder(resources, scope, grouping::held) : ungrouped;
    SelectList list = new SelectList(expressions, scope);
    select.accept(list);
    if (list.columns().size() > MAX_COLUMNS) {
      throw Diagnostic.of(
              Code.LIMIT_EXCEEDED,
              block.range(),
              "a view can have at most " + Texts.number(MAX_COLUMNS) + " columns")
          .raise();
    }
    if (grouping.isNeeded()) {
      list.scalars().forEach(grouping::requireGrouped);
    }

    // The later clauses may need columns that are not selected. Those are dropped at the end.
    List<Scalar> row = new ArrayList<>(list.scalars());
    UnaryOperator<Operator> consolidation = consolidation(expressions, row);
    Query.Keys order = trailers.order();
    List<Integer> keys =
        order == null
            ? List.of()
            : order.keys().stream()
                .map(
                    key -> place(selected(key, list).orElseGet(() -> expressions.scalar(key)), row))
                .toList();
    rows = consolidation.apply(project(rows, row, block.range()));
    rows = order == null ? rows : new Operator.Order(rows, keys, order.range());
    rows =
        trailers.limit() == null
            ? rows
            : new Operator.Limit(rows, trailers.limit().rows(), trailers.limit().range());
    return new Bound(
        row.size() == list.scalars().size()
            ? rows
            : Operator.Project.of(rows, IntStream.range(0, list.scalars().size()), block.range()),
        list.columns());
  }

  /** {@code order by} can also name a column of the select list. */
  private Optional<Scalar> selected(Expression key, SelectList list) {
    return key instanceof Expression.Column column && !scope.has(column.name().text())
        ? list.named(column.name().text())
        : Optional.empty();
  }

  private Operator joined(List<Operator> inputs, ExpressionBinder expressions) {
    List<Filter> filters =
        block.filters().stream().map(expressions::filter).flatMap(Clauses::conjuncts).toList();
    SourceRange from =
        block
            .from()
            .get(0)
            .alias()
            .range()
            .cover(block.from().get(block.from().size() - 1).alias().range());
    return inputs.size() == 1 && filters.isEmpty()
        ? inputs.get(0)
        : new Operator.Join(inputs, filters, from);
  }

  private static Stream<Filter> conjuncts(Filter filter) {
    return filter instanceof Filter.Junction and && and.all()
        ? and.operands().stream().flatMap(Clauses::conjuncts)
        : Stream.of(filter);
  }

  /** Adds to the row what the clause needs, and gives the step that consolidates such rows. */
  private UnaryOperator<Operator> consolidation(ExpressionBinder expressions, List<Scalar> row) {
    Query.Consolidation clause = block.trailers().consolidation();
    if (clause == null) {
      return UnaryOperator.identity();
    }
    int target = place(expressions.span(clause.target()), row);
    Policy policy = policy(clause.policy());
    Scalar rank = clause.priority() == null ? null : expressions.scalar(clause.priority());
    if (rank != null
        && (policy != Policy.LEFT_TO_RIGHT || rank.type() == Type.SPAN || rank.type().isList())) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              rank.range(),
              "a priority is a number or a text, and needs the policy 'LeftToRight'")
          .raise();
    }
    int priority = rank == null ? -1 : place(rank, row);
    return input ->
        new Operator.Consolidate(
            input, target, policy, priority, clause.descending(), clause.range());
  }

  private static Policy policy(@Nullable Name name) {
    if (name == null) {
      return Policy.CONTAINED_WITHIN;
    }
    List<String> known = Arrays.stream(Policy.values()).map(Policy::toString).toList();
    return Arrays.stream(Policy.values())
        .filter(policy -> policy.toString().equals(name.text()))
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.of(
                        Code.INVALID_ARGUMENT,
                        name.range(),
                        "there is no policy '" + name.text() + "'")
                    .help(Spelling.suggest(name.text(), known, "policies"))
                    .raise());
  }

  /** The column of the row that holds a scalar, which is added if the row lacks it. */
  static int place(Scalar scalar, List<Scalar> row) {
    for (int c = 0; c < row.size(); c++) {
      Scalar other = row.get(c);
      if ((other instanceof Scalar.Field a && scalar instanceof Scalar.Field b)
          ? a.column() == b.column()
          : other.kind() == scalar.kind()
              && other.type() == scalar.type()
              && other.range().text().equals(scalar.range().text())) {
        return c;
      }
    }
    row.add(scalar);
    return row.size() - 1;
  }

  static Operator project(Operator input, List<Scalar> row, SourceRange range) {
    boolean identity =
        row.size() == input.width()
            && IntStream.range(0, row.size())
                .allMatch(c -> row.get(c) instanceof Scalar.Field field && field.column() == c);
    return identity ? input : new Operator.Project(input, List.copyOf(row), range);
  }
}
