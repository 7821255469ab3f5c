package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.Verb;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Binds {@code update}, {@code replace} and {@code redact}. */
final class CleaningBinder {
  private CleaningBinder() {}

  static CleaningStatement bind(Statement.Clean syntax, Output target, Resources resources) {
    Operator.View view = target.view();
    RowScope scope = new RowScope(resources.names);
    scope.add(syntax.view(), new Bound(view, view.columns()));
    ExpressionBinder expressions = ExpressionBinder.ofStatement(resources, scope);
    List<CleaningStatement.Assignment> assignments = new ArrayList<>();
    for (Name name : syntax.columns()) {
      int column = scope.resolve(name).index();
      if (assignments.stream().anyMatch(earlier -> earlier.column() == column)) {
        throw Diagnostic.of(Code.DUPLICATE_NAME, name.range(), "`" + name.text() + "` is set twice")
            .raise();
      }
      if (view.types().get(column) != Type.SPAN) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT,
                name.range(),
                "`" + name.text() + "` is not a span, so it has no place in the document")
            .label(view.columns().get(column).range(), "it is " + view.types().get(column))
            .raise();
      }
      if (syntax.verb() != Verb.REDACT && !target.updatable().contains(column)) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT, name.range(), "`" + name.text() + "` is not updatable")
            .help("add it to the view's `@updatable`")
            .raise();
      }
      Scalar value =
          expressions.asValue(expressions.scalar(syntax.values().get(assignments.size())));
      if (value.type().isList()) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT, value.range(), "a list cannot be written into a cell")
            .help("join it with `ListToString`")
            .raise();
      }
      assignments.add(new CleaningStatement.Assignment(column, value));
    }
    SourceRange range = syntax.range();
    List<Filter> filters = syntax.filters().stream().map(expressions::filter).toList();
    Operator selected = filters.isEmpty() ? view : new Operator.Join(List.of(view), filters, range);
    List<Scalar> row =
        Stream.concat(
                view.fields(range).stream(),
                assignments.stream().map(CleaningStatement.Assignment::value))
            .toList();
    return new CleaningStatement(
        syntax.verb(),
        target,
        assignments,
        filters,
        selected,
        new Operator.Project(selected, row, range),
        range);
  }
}
