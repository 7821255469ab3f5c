package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.function.SpanFunctions;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Extraction;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Binds the body of a view to operators. */
final class QueryBinder {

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
    if (query instanceof Query.Detag detag) {
      return detag(detag);
    }
    if (query instanceof Query.ExternalView external) {
      List<Column> columns = Declarations.columns(external.columns());
      resources.declare("view", external.externalName().text());
      return new Bound(
          new Operator.External(external.externalName().text(), columns, external.range()),
          columns);
    }
    if (query instanceof Query.TableCall table) {
      Operator once = new Operator.Document(table.range());
      TableArguments tables =
          new TableArguments(List.of(once), table.expressions(), resources.names, this::passed);
      ExpressionBinder constants =
          new ExpressionBinder(resources, new RowScope(resources.names), tables::held);
      return resources
          .function(constants.userFunction(table.call().function()))
          .table(table.call(), tables.after(once, table.range()), constants, this::passed);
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
    if (query instanceof Query.Minus) {
      columns = keepingTexts(bound.get(0).columns(), columns);
    }
    List<Type> types = columns.stream().map(Column::type).toList();
    List<Operator> inputs = bound.stream().map(operand -> converted(operand, types)).toList();
    return new Bound(
        query instanceof Query.Minus
            ? new Operator.Minus(inputs.get(0), inputs.get(1), types, query.range())
            : new Operator.Union(inputs, types, query.range()),
        columns);
  }

  /** What is left of texts is texts, even if spans are taken away from them. */
  private static List<Column> keepingTexts(List<Column> left, List<Column> united) {
    return IntStream.range(0, left.size())
        .mapToObj(c -> left.get(c).type() == Type.TEXT ? left.get(c) : united.get(c))
        .toList();
  }

  /** The operand, with texts for spans and spans for texts where the types ask for it. */
  private static Operator converted(Bound operand, List<Type> types) {
    List<Scalar> row = new ArrayList<>();
    for (Column column : operand.columns()) {
      Scalar field = new Scalar.Field(row.size(), column.type(), column.range());
      Type type = types.get(row.size());
      row.add(
          type == Type.SPAN
              ? SpanFunctions.ofText(field)
              : type == Type.TEXT && column.type() == Type.SPAN
                  ? new Scalar.Text(field, column.range())
                  : field);
    }
    return Clauses.project(operand.operator(), row, operand.operator().range());
  }

  private Bound detag(Query.Detag detag) {
    Name view = detag.references().get(0);
    Bound source = input(new Query.From(view, null, view), List.of(detag.target()));
    RowScope scope = new RowScope(resources.names);
    scope.add(view, source);
    Scalar target = scope.span(detag.target());
    Operator operator =
        new Operator.Detag(
            new Operator.Project(source.operator(), List.of(target), detag.target().range()),
            0,
            detag);
    SourceRange range = detag.target().range();
    return new Bound(
        operator,
        detag.shown() < 0
            ? List.of(new Column("text", Type.DOCUMENT, range))
            : Declarations.unique(
                Stream.concat(
                        detag.elements().get(detag.shown()).columns().stream()
                            .map(name -> new Column(name.text(), Type.TEXT, name.range())),
                        Stream.of(new Column("match", Type.SPAN, range)))
                    .toList()));
  }

  /** As in SystemT, the operands need the same names in the same order. */
  private List<Column> unite(List<Column> left, Query first, List<Column> right, Query other) {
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

      if (type == null) {
        throw Diagnostic.of(
                Code.SCHEMA_MISMATCH,
                new Label(rival.range(), "this is " + rival.type()),
                "column " + (c + 1) + " has different types in these operands")
            .label(column.range(), "this is " + column.type())
            .raise();
      }
      resources.names.links.add(Plan.Link.to(column, rival.range()));
      united.add(new Column(column.name(), type, column.range()));
    }
    return united;
  }

  private Bound block(Query.Block block) {
    RowScope scope = new RowScope(resources.names);
    List<Bound> inputs = new ArrayList<>();
    for (Query.From item : block.from()) {
      inputs.add(input(item, block.columns().toList()));
      scope.add(item.alias(), inputs.get(inputs.size() - 1));
    }
    List<Operator> operators = inputs.stream().map(Bound::operator).toList();
    Extraction extraction = block.extraction();
    if (extraction == null) {
      return new Clauses(block, resources, scope, this::passed)
          .bind(operators, list -> block.items().forEach(list::add));
    }
    return extract(block, extraction, scope, operators);
  }

  private Bound extract(
      Query.Block block, Extraction extraction, RowScope scope, List<Operator> operators) {
    TableArguments arguments =
        new TableArguments(operators, block.selected(), resources.names, this::passed);
    SelectList list =
        new SelectList(new ExpressionBinder(resources, scope, arguments::held), scope);
    block.items().forEach(list::add);

    List<Name> tables = TableArguments.views(block, resources.names).toList();
    // `having` and `consolidate` see the output columns by name, and the from list as far as it
    // takes part.
    List<RowScope.Entry> carried =
        block
            .clauses()
            .flatMap(Expression::columns)
            .filter(name -> !name.qualifier().isEmpty() && !tables.contains(name))
            .map(scope::resolve)
            .distinct()
            .toList();
    List<Scalar> passed =
        Stream.concat(
                list.scalars().stream(), carried.stream().map(entry -> entry.field(block.range())))
            .toList();
    BitSet needed = Scalar.columns(passed).get(0, arguments.ownWidth());
    Bound extracted =
        extraction instanceof Extraction.Sequences sequences
            ? new PatternBinder(
                    resources, scope, operators, sequences, needed, inline(sequences, block))
                .bind()
            : new ExtractionBinder(resources, scope).bind(extraction, operators, needed);
    Operator rows = arguments.within(extracted, block.range());
    int first = rows.width() - extracted.columns().size();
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
    List<RowScope.Entry> outputs = new ArrayList<>();
    list.columns().forEach(column -> outputs.add(outer.add("", column)));
    carried.forEach(entry -> outer.add(entry.alias(), entry.column()));
    extracted.columns().forEach(column -> outputs.add(outer.add("", column)));
    return new Clauses(block, resources, outer, this::passed)
        .bind(
            List.of(Clauses.project(rows, row, block.range())),
            selected -> outputs.forEach(selected::add));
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
                .orElse(new Query.From(view, null, view)),
            List.of(target));
    RowScope scope = new RowScope(resources.names);
    scope.add(view, source);
    Operator texts =
        Clauses.project(source.operator(), List.of(scope.span(target)), target.range());
    return extractor ->
        texts instanceof Operator.Document
            ? new Operator.Scan(extractor)
            : new Operator.Extract(texts, 0, extractor);
  }

  /** A view that is the argument of a function. */
  private Bound passed(Name view) {
    return input(new Query.From(view, null, view), List.of());
  }

  /** {@code named} are the columns that the statement names. */
  private Bound input(Query.From item, List<Name> named) {
    Name name = item.view();
    if (name == null) {
      return bind(requireNonNull(item.subquery()));
    }
    if (name.text().equals("Document")) {
      return document(
          name,
          named.stream().filter(column -> column.qualifier().equals(item.alias().text())).toList());
    }
    Operator.View view = views.apply(name);
    return new Bound(view, view.columns());
  }

  /** Document has its text, and those of its other columns that are named. */
  private Bound document(Name name, List<Name> named) {
    Map<String, Column> columns = new LinkedHashMap<>();
    columns.put("text", new Column("text", Type.DOCUMENT, name.range()));
    List<Operator> parts = new ArrayList<>(List.of(new Operator.Document(name.range())));
    for (Name each : named) {
      Optional<Column> column = resources.names.documentColumn(each);
      if (column.isPresent() && columns.putIfAbsent(each.simple(), column.get()) == null) {
        parts.add(new Operator.External(null, List.of(column.get()), each.range()));
      }
    }
    return new Bound(
        parts.size() == 1 ? parts.get(0) : new Operator.Join(parts, List.of(), name.range()),
        List.copyOf(columns.values()));
  }
}
