package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.function.Builtin;
import dev.aqlc.function.Builtins;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.LeftOut;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Binds expressions to scalars and filters. What each function means is declared in {@link
 * Builtins}.
 */
final class ExpressionBinder {
  private static final Set<String> LEFT_OUT =
      Set.of(
          "Avg",
          "Count",
          "List",
          "Max",
          "Min",
          "Sum",
          "AutoID",
          "Chomp",
          "ContainedWithin",
          "ContainsText",
          "FollowedBy",
          "FollowedByTok",
          "GetBegin",
          "GetEnd",
          "GetLanguage",
          "GetLemma",
          "GetLength",
          "GetLengthTok",
          "GreaterThan",
          "Remap",
          "SpanIntersection",
          "SubSpanTok",
          "ToLowerCase",
          "True",
          "IntConst",
          "FloatConst",
          "StringConst",
          "BoolConst",
          "NullConst",
          "RegexConst",
          "GetCol",
          "GetDocText",
          "Cast",
          "ToString",
          "HashCode",
          "Xor",
          "ListContains",
          "OnWordBoundaries",
          "Deduplicate",
          "GetElementAt",
          "ListToString",
          "RemoveNulls");

  private final Resources resources;
  private final RowScope scope;

  ExpressionBinder(Resources resources, RowScope scope) {
    this.resources = resources;
    this.scope = scope;
  }

  Scalar scalar(Expression expression) {
    SourceRange range = expression.range();
    if (expression instanceof Expression.Column column) {
      return scope.resolve(column.name()).field(range);
    }
    if (expression instanceof Expression.Literal literal) {
      return new Scalar.Constant(literal.value(), typeOf(literal.value()), range);
    }
    if (!(expression instanceof Expression.Call call)) {
      throw Diagnostic.of(Code.INVALID_ARGUMENT, range, "a regex is not a value").raise();
    }
    Builtin builtin =
        Builtins.named(call.function().text()).orElseThrow(() -> unknown(call.function()));
    if (!(builtin.meaning() instanceof Builtin.Value value)) {
      throw LeftOut.construct("a predicate as a value", range).raise();
    }
    return value.bind().apply(new CallBinder(builtin, call, this, resources));
  }

  Scalar span(Expression expression) {
    return requireSpan(scalar(expression));
  }

  static <T extends Scalar> T requireSpan(T scalar) {
    if (scalar.type() == Type.TEXT) {
      throw LeftOut.construct("spans of a text other than the document", scalar.range()).raise();
    }
    if (!scalar.type().isLocated()) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(scalar.range(), "this is " + scalar.type()),
              "a span is needed here")
          .raise();
    }
    return scalar;
  }

  Filter filter(Expression expression) {
    SourceRange range = expression.range();
    if (expression instanceof Expression.Call call) {
      Builtin builtin = Builtins.named(call.function().text()).orElse(null);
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

  private static Type typeOf(@Nullable Object value) {
    return value == null
        ? Type.NULL
        : value instanceof String
            ? Type.TEXT
            : value instanceof Integer
                ? Type.INTEGER
                : value instanceof Float ? Type.FLOAT : Type.BOOLEAN;
  }

  private CompileError unknown(Name function) {
    Names.Symbol defined = resources.names.find(Statement.Kind.FUNCTION, function);
    if (defined != null && defined.definition() instanceof Statement.Unusable unusable) {
      return unusable.cause().raise();
    }
    if (LEFT_OUT.contains(function.text())) {
      return LeftOut.construct("the function `" + function.text() + "`", function.range()).raise();
    }
    Diagnostic unknown = resources.names.unknown(Statement.Kind.FUNCTION, function);
    return (unknown.code() != Code.UNKNOWN_NAME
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
