package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Extraction;
import dev.aqlc.syntax.LeftOut;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds the body of a view to operators. */
final class QueryBinder {
  static final int MAX_COLUMNS = 1000;

  private final Resources resources;
  private final Function<Name, Operator.View> views;

  QueryBinder(Resources resources, Function<Name, Operator.View> views) {
    this.resources = resources;
    this.views = views;
  }

  Bound bind(Query query) {
    if (query instanceof Query.Block block) {
      return block(block);
    }
    List<Query> operands =
        query instanceof Query.Minus minus
            ? List.of(minus.left(), minus.right())
            : ((Query.Union) query).operands();
    List<Bound> bound = operands.stream().map(this::bind).toList();
    List<Column> columns = bound.get(0).columns();
    for (int i = 1; i < bound.size(); i++) {
      columns = unite(columns, operands.get(0), bound.get(i).columns(), operands.get(i));
    }
    List<Operator> inputs = bound.stream().map(Bound::operator).toList();
    List<Type> types = columns.stream().map(Column::type).toList();
    return new Bound(
        query instanceof Query.Minus
            ? new Operator.Minus(inputs.get(0), inputs.get(1), types, query.range())
            : new Operator.Union(inputs, types, query.range()),
        columns);
  }

  /** As in SystemT, the operands need the same names in the same order. */
  private static List<Column> unite(
      List<Column> left, Query first, List<Column> right, Query other) {
    if (left.size() != right.size()) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH,
              new Label(other.range(), "this has " + Texts.count(right.size(), "column")),
              "these operands have different numbers of columns")
          .label(first.range(), "this has " + left.size())
          .help("select the same columns in each, in the same order")
          .raise();
    }
    List<Column> united = new ArrayList<>();
    for (int c = 0; c < left.size(); c++) {
      Column column = left.get(c);
      Column rival = right.get(c);
      if (!column.name().equals(rival.name())) {
        throw Diagnostic.of(
                Code.SCHEMA_MISMATCH,
                new Label(rival.range(), "this is `" + rival.name() + "`"),
                "column " + (c + 1) + " has different names in these operands")
            .label(column.range(), "this is `" + column.name() + "`")
            .help("select the same columns in the same order, renaming with `as`")
            .raise();
      }
      Type type = column.type().unite(rival.type());
      if (type == null
          && Stream.of(column, rival)
              .allMatch(each -> each.type() == Type.SPAN || each.type().isText())) {
        throw LeftOut.construct(
                "a column that is a span in one operand and a text in another", rival.range())
            .raise();
      }
      if (type == null) {
        throw Diagnostic.of(
                Code.SCHEMA_MISMATCH,
                new Label(rival.range(), "this is " + rival.type()),
                "column " + (c + 1) + " has different types in these operands")
            .label(column.range(), "this is " + column.type())
            .raise();
      }
      united.add(new Column(column.name(), type, column.range()));
    }
    return united;
  }

  private Bound block(Query.Block block) {
    RowScope scope = new RowScope(resources.names);
    List<Bound> inputs = new ArrayList<>();
    for (Query.From item : block.from()) {
      inputs.add(input(item));
      scope.add(item.alias(), inputs.get(inputs.size() - 1));
    }
    SelectList list = new SelectList(new ExpressionBinder(resources, scope), scope);
    block.items().forEach(list::add);
    List<Operator> operators = inputs.stream().map(Bound::operator).toList();
    Extraction extraction = block.extraction();
    if (extraction == null) {
      return finish(block, operators, scope, list);
    }

    // `having` and `consolidate` see the output columns by name, and the from list as far as it
    // takes part.
    List<Expression> later = new ArrayList<>(block.filters());
    Stream.ofNullable(block.consolidation())
        .forEach(
            c -> Stream.of(c.target(), c.priority()).filter(Objects::nonNull).forEach(later::add));
    List<RowScope.Entry> carried =
        later.stream().flatMap(QueryBinder::qualifiedNames).map(scope::resolve).distinct().toList();
    List<Scalar> passed =
        Stream.concat(
                list.scalars().stream(), carried.stream().map(entry -> entry.field(block.range())))
            .toList();
    Bound extracted =
        extraction instanceof Extraction.Sequences sequences
            ? new PatternBinder(
                    resources,
                    scope,
                    operators,
                    sequences,
                    Scalar.columns(passed),
                    inline(sequences, block))
                .bind()
            : new ExtractionBinder(resources, scope).bind(extraction, operators, !passed.isEmpty());
    int first = extracted.operator().width() - extracted.columns().size();
    List<Scalar> row = new ArrayList<>(passed);
    IntStream.range(0, extracted.columns().size())
        .forEach(
            c ->
                row.add(
                    new Scalar.Field(first + c, Type.SPAN, extracted.columns().get(c).range())));

    RowScope outer = new RowScope(resources.names);
    block
        .from()
        .forEach(item -> outer.add(item.alias(), new Bound(extracted.operator(), List.of())));
    SelectList outputs = new SelectList(new ExpressionBinder(resources, outer), outer);
    list.columns().forEach(column -> outputs.add(outer.add("", column)));
    carried.forEach(entry -> outer.add(entry.alias(), entry.column()));
    extracted.columns().forEach(column -> outputs.add(outer.add("", column)));
    return finish(
        block, List.of(project(extracted.operator(), row, block.range())), outer, outputs);
  }

  /**
   * How a pattern's strings and regexes are matched: in the document, or in a column of a view,
   * which need not be in the from list.
   */
  private Function<Extractor, Operator> inline(Extraction.Sequences sequences, Query.Block block) {
    Name target = sequences.inlineTarget();
    if (target == null) {
      return Operator.Scan::new;
    }
    Name view = new Name(target.qualifier(), target.range());
    Bound source =
        input(
            block.from().stream()
                .filter(item -> item.alias().text().equals(view.text()))
                .findFirst()
                .orElse(new Query.From(view, null, view)));
    RowScope scope = new RowScope(resources.names);
    scope.add(view, source);
    int column = ExpressionBinder.requireSpan(scope.resolve(target).field(target.range())).column();
    return extractor ->
        source.operator() instanceof Operator.Document
            ? new Operator.Scan(extractor)
            : new Operator.Extract(source.operator(), column, extractor);
  }

  private static Stream<Name> qualifiedNames(Expression expression) {
    if (expression instanceof Expression.Call call) {
      return call.arguments().stream().flatMap(QueryBinder::qualifiedNames);
    }
    return expression instanceof Expression.Column column && !column.name().qualifier().isEmpty()
        ? Stream.of(column.name())
        : Stream.of();
  }

  /** Joins and filters, then consolidates, and projects on the select list. */
  private Bound finish(Query.Block block, List<Operator> inputs, RowScope scope, SelectList list) {
    ExpressionBinder expressions = new ExpressionBinder(resources, scope);
    List<Filter> filters =
        block.filters().stream().map(expressions::filter).flatMap(QueryBinder::conjuncts).toList();
    SourceRange fromRange =
        block
            .from()
            .get(0)
            .alias()
            .range()
            .cover(block.from().get(block.from().size() - 1).alias().range());
    Operator joined =
        inputs.size() == 1 && filters.isEmpty()
            ? inputs.get(0)
            : new Operator.Join(inputs, filters, fromRange);
    if (list.columns().size() > MAX_COLUMNS) {
      throw Diagnostic.of(
              Code.LIMIT_EXCEEDED,
              block.range(),
              "a view can have at most " + Texts.number(MAX_COLUMNS) + " columns")
          .raise();
    }
    Query.Consolidation consolidation = block.consolidation();
    if (consolidation == null) {
      return new Bound(project(joined, list.scalars(), block.range()), list.columns());
    }
    List<Scalar> row = new ArrayList<>(list.scalars());
    int target = place(expressions.span(consolidation.target()), row);
    Policy policy = policy(consolidation.policy());
    int priority = -1;
    if (consolidation.priority() != null) {
      Scalar rank = expressions.scalar(consolidation.priority());
      if (policy != Policy.LEFT_TO_RIGHT || rank.type() == Type.SPAN) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT,
                rank.range(),
                "a priority is a number or a text, and needs the policy 'LeftToRight'")
            .raise();
      }
      priority = place(rank, row);
    }
    Operator kept =
        new Operator.Consolidate(
            project(joined, row, block.range()),
            target,
            policy,
            priority,
            consolidation.descending(),
            consolidation.range());
    return new Bound(
        row.size() == list.scalars().size()
            ? kept
            : Operator.Project.of(kept, IntStream.range(0, list.scalars().size()), block.range()),
        list.columns());
  }

  /** The column of the row that holds a scalar, which is added if the row lacks it. */
  private static int place(Scalar scalar, List<Scalar> row) {
    for (int c = 0; c < row.size(); c++) {
      if ((row.get(c) instanceof Scalar.Field a && scalar instanceof Scalar.Field b)
          ? a.column() == b.column()
          : row.get(c).range().text().equals(scalar.range().text())) {
        return c;
      }
    }
    row.add(scalar);
    return row.size() - 1;
  }

  private static Stream<Filter> conjuncts(Filter filter) {
    return filter instanceof Filter.Junction and && and.all()
        ? and.operands().stream().flatMap(QueryBinder::conjuncts)
        : Stream.of(filter);
  }

  private static Operator project(Operator input, List<Scalar> row, SourceRange range) {
    boolean identity =
        row.size() == input.width()
            && IntStream.range(0, row.size())
                .allMatch(c -> row.get(c) instanceof Scalar.Field field && field.column() == c);
    return identity ? input : new Operator.Project(input, List.copyOf(row), range);
  }

  private static Policy policy(@Nullable Name name) {
    if (name == null) {
      return Policy.CONTAINED_WITHIN;
    }
    List<String> known = Arrays.stream(Policy.values()).map(Policy::toString).toList();
    if (List.of("RetainFirst", "RetainLast", "OverlapOrder").contains(name.text())) {
      throw LeftOut.construct("the policy '" + name.text() + "'", name.range()).raise();
    }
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

  private Bound input(Query.From item) {
    Name name = item.view();
    if (name == null) {
      return bind(requireNonNull(item.subquery()));
    }
    if (name.text().equals("Document")) {
      return new Bound(
          new Operator.Document(name.range()),
          List.of(new Column("text", Type.DOCUMENT, name.range())));
    }
    Operator.View view = views.apply(name);
    return new Bound(view, view.columns());
  }
}
