package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.function.Builtin;
import dev.aqlc.function.Builtins;
import dev.aqlc.function.SpanFunctions;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.LeftOut;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Binds expressions to scalars and filters. What each function means is declared in {@link
 * Builtins}.
 */
final class ExpressionBinder {
  private final Resources resources;
  private final RowScope scope;
  private boolean spansAreTexts;
  private final Function<Expression, Optional<Scalar>> known;

  ExpressionBinder(Resources resources, RowScope scope) {
    this(resources, scope, expression -> Optional.empty());
  }

  /** {@code known} gives the expressions that the row holds already, such as aggregates. */
  ExpressionBinder(
      Resources resources, RowScope scope, Function<Expression, Optional<Scalar>> known) {
    this.resources = resources;
    this.scope = scope;
    this.known = known;
  }

  /** For a cleaning statement, in which a span stands for its text. */
  static ExpressionBinder ofStatement(Resources resources, RowScope scope) {
    ExpressionBinder binder = new ExpressionBinder(resources, scope);
    binder.spansAreTexts = true;
    return binder;
  }

  /** A scalar where either a span or a text could stand. */
  Scalar asValue(Scalar scalar) {
    return spansAreTexts && scalar.type() == Type.SPAN
        ? new Scalar.Text(scalar, scalar.range())
        : scalar;
  }

  /** Empty unless the row holds it already. */
  Optional<Scalar> known(Expression expression) {
    return known.apply(expression);
  }

  Scalar scalar(Expression expression) {
    return known.apply(expression).orElseGet(() -> compute(expression));
  }

  private Scalar compute(Expression expression) {
    SourceRange range = expression.range();
    if (expression instanceof Expression.Column column) {
      return scope.resolve(column.name()).field(range);
    }
    if (expression instanceof Expression.Literal literal) {
      return new Scalar.Constant(literal.value(), Type.of(literal.value()), range);
    }
    if (expression instanceof Expression.Case choice) {
      return choice(choice);
    }
    if (expression instanceof Expression.Cast cast) {
      return cast(cast);
    }
    if (!(expression instanceof Expression.Call call)) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              range,
              expression instanceof Expression.Star
                  ? "only `Count` takes `*`"
                  : "a regex is not a value")
          .raise();
    }
    Builtin builtin = builtin(call);
    if (builtin == null) {
      return resources.lazily(
          Code.INVALID_ARGUMENT,
          () -> resources.function(userFunction(call.function())).scalar(call, this));
    }
    if (builtin.meaning() instanceof Builtin.OfGroup) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              range,
              "`" + builtin.name() + "` is an aggregate, so it cannot stand here")
          .help(
              "put it in the select list of a `select`, outside any other aggregate, and filter on"
                  + " it in a second view")
          .raise();
    }
    return builtin.meaning() instanceof Builtin.Value value
        ? value.bind().apply(new CallBinder(builtin, call, this, resources))
        : new Scalar.Truth(filter(call), range);
  }

  /** Null unless it is built in. A function of the program hides one of the same name. */
  @Nullable Builtin builtin(Expression.Call call) {
    return resources.names.find(Statement.Kind.FUNCTION, call.function()) != null
        ? null
        : Builtins.named(call.function().text()).orElse(null);
  }

  private Scalar choice(Expression.Case choice) {
    List<Scalar> results = choice.results().stream().map(this::scalar).map(this::asValue).toList();
    Type type = Type.NULL;
    for (Scalar result : results) {
      Type united = type.unite(result.type());
      if (united == null) {
        throw Diagnostic.of(
                Code.SCHEMA_MISMATCH,
                new Label(result.range(), "this is " + result.type()),
                "the results of this `case` have different types: those before are " + type)
            .raise();
      }
      type = united;
    }
    return new Scalar.Case(
        choice.tests().stream().map(this::filter).toList(),
        type == Type.SPAN ? results.stream().map(SpanFunctions::ofText).toList() : results,
        type,
        choice.range());
  }

  private Scalar cast(Expression.Cast cast) {
    Type type = Declarations.type(cast.type());
    if (scalar(cast.value()).type() != Type.NULL) {
      throw Diagnostic.of(Code.INVALID_ARGUMENT, cast.value().range(), "only `null` can be cast")
          .help("`GetString` gives any value as text")
          .raise();
    }
    return new Scalar.Constant(null, type, cast.range());
  }

  Scalar span(Expression expression) {
    return requireSpan(scalar(expression));
  }

  /** A text becomes the span that covers it. */
  static Scalar requireSpan(Scalar scalar) {
    if (!scalar.type().isLocated() && scalar.type() != Type.TEXT) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(scalar.range(), "this is " + scalar.type()),
              "a span is needed here")
          .raise();
    }
    return SpanFunctions.ofText(scalar);
  }

  Filter filter(Expression expression) {
    SourceRange range = expression.range();
    if (expression instanceof Expression.Call call && known.apply(call).isEmpty()) {
      Builtin builtin = builtin(call);
      if (builtin != null && builtin.meaning() instanceof Builtin.Test test) {
        return test.bind().apply(new CallBinder(builtin, call, this, resources));
      }
    }
    Scalar value = scalar(expression);
    if (value.type() != Type.BOOLEAN && value.type() != Type.NULL) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(range, "this is " + value.type()),
              "a predicate is needed here")
          .help("compare it with `Equals`, or test it with `NotNull`")
          .raise();
    }
    return new Filter.IsTrue(value, range);
  }

  Names.Symbol userFunction(Name function) {
    if (resources.names.find(Statement.Kind.FUNCTION, function) != null) {
      return resources.names.resolve(Statement.Kind.FUNCTION, function);
    }
    if (function.text().equals("GetLemma")) {
      throw LeftOut.construct("`GetLemma`", function.range()).raise();
    }
    Diagnostic unknown = resources.names.unknown(Statement.Kind.FUNCTION, function);
    throw (unknown.code() != Code.UNKNOWN_NAME
            ? unknown
            : Diagnostic.of(Code.UNKNOWN_NAME, function.range(), unknown.message())
                .help(
                    Spelling.suggest(
                        function.text(),
                        Builtins.all().stream().map(Builtin::name).toList(),
                        "functions")))
        .raise();
  }
}
