package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Scalar;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The columns of a view as they are collected, each with the scalar that computes it. */
final class SelectList {
  private final ExpressionBinder expressions;
  private final RowScope scope;
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final List<Scalar> scalars = new ArrayList<>();

  SelectList(ExpressionBinder expressions, RowScope scope) {
    this.expressions = expressions;
    this.scope = scope;
  }

  List<Column> columns() {
    return List.copyOf(columns.values());
  }

  List<Scalar> scalars() {
    return scalars;
  }

  /** What computes the column with a name, if there is one. */
  Optional<Scalar> named(String name) {
    return columns.containsKey(name)
        ? Optional.of(scalars.get(List.copyOf(columns.keySet()).indexOf(name)))
        : Optional.empty();
  }

  void add(Query.Item item) {
    if (item instanceof Query.Wildcard wildcard) {
      scope
          .expand(wildcard.qualifier())
          .forEach(
              entry ->
                  add(
                      new Name(entry.column().name(), wildcard.qualifier().range()),
                      entry.field(wildcard.qualifier().range())));
      return;
    }
    Query.Selected selected = (Query.Selected) item;
    Scalar scalar = expressions.scalar(selected.expression());
    if (selected.alias() != null) {
      add(selected.alias(), scalar);
    } else if (selected.expression() instanceof Expression.Column column) {
      add(new Name(scope.parts(column.name()).simple(), column.range()), scalar);
    } else if (selected.expression() instanceof Expression.Call call) {
      add(new Name(call.function().simple(), call.function().range()), scalar);
    } else if (selected.expression() instanceof Expression.Case
        || selected.expression() instanceof Expression.Cast) {
      add(
          new Name(
              selected.expression() instanceof Expression.Case ? "Case" : "Cast",
              selected.expression().range()),
          scalar);
    } else {
      throw Diagnostic.of(Code.SCHEMA_MISMATCH, scalar.range(), "this column has no name")
          .help("add `as name` after it")
          .raise();
    }
  }

  void add(RowScope.Entry entry) {
    add(
        new Name(entry.column().name(), entry.column().range()),
        entry.field(entry.column().range()));
  }

  private void add(Name name, Scalar scalar) {
    Declarations.add(new Column(name.text(), scalar.type(), name.range()), columns);
    scalars.add(scalar);
  }
}
