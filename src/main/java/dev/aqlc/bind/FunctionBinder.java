package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.function.SpanFunctions;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.HostText;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Supplies;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.UserFunction;
import dev.aqlc.plan.Values;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds calls of a user-defined function against its declaration. */
final class FunctionBinder {
  private final Statement.CreateFunction declaration;
  private final UserFunction function;

  /** Throws if the declaration is broken. */
  FunctionBinder(Statement.CreateFunction declaration, String name, Resources resources) {
    this.declaration = declaration;
    declaration
        .parameters()
        .forEach(
            parameter -> {
              if (parameter.type() != null) {
                Declarations.type(parameter.type());
              } else {
                Declarations.columns(parameter.columns());
              }
            });
    Declarations.columns(declaration.columns());
    Optional.ofNullable(declaration.result()).ifPresent(Declarations::type);
    // Only a list takes its type from the parameter. SystemT lets other results name a missing one.
    if (declaration.like() != null
        && like() < 0
        && declaration.result() != null
        && Declarations.type(declaration.result()).isList()) {
      throw Diagnostic.of(
              Code.UNKNOWN_NAME,
              declaration.like().range(),
              "this function has no parameter `" + declaration.like().text() + "`")
          .raise();
    }
    UserFunction.Body supplied = resources.supplied("function", name, Supplies::functions);
    function =
        new UserFunction(
            name, supplied != null ? () -> supplied : resources.jarFunction(declaration, name));
  }

  private int like() {
    Name like = declaration.like();
    return like == null
        ? -1
        : declaration.parameters().stream()
            .map(parameter -> parameter.name().text())
            .toList()
            .indexOf(like.text());
  }

  Scalar scalar(Expression.Call call, ExpressionBinder expressions) {
    Name result = declaration.result();
    if (result == null) {
      throw misused(call, "gives a table, so it belongs in a `from` list");
    }
    requireCount(call);
    Type type = Declarations.type(result);
    List<Scalar> arguments = new ArrayList<>();
    List<Type> declared = new ArrayList<>();
    for (Expression argument : call.arguments()) {
      Name parameter = declaration.parameters().get(arguments.size()).type();
      if (parameter != null) {
        declared.add(Declarations.type(parameter));
        arguments.add(argument(arguments.size(), expressions.scalar(argument)));
        continue;
      }
      Optional<Scalar> table = expressions.known(view(argument));
      if (table.isEmpty()) {
        return withoutItsTable(call, type, expressions);
      }
      declared.add(Type.LIST);
      arguments.add(table.get());
    }
    ScalarFunction.Reads reads =
        !declaration.deterministic()
            ? ScalarFunction.Reads.STATE
            : type == Type.SPAN
                    || type.isList()
                    || declared.stream().anyMatch(each -> each == Type.SPAN || each.isList())
                ? ScalarFunction.Reads.PLACES
                : ScalarFunction.Reads.VALUES;
    return new Scalar.Call(
        new ScalarFunction(
            function.name(),
            in -> evaluate(in, declared),
            ignored -> FunctionGraph.OPAQUE,
            reads,
            declaration.nullOnNull(),
            function),
        arguments,
        type.isList() && like() >= 0 && arguments.get(like()).type().isList()
            ? arguments.get(like()).type()
            : type,
        call.range());
  }

  /** A call where there are no {@link TableArguments}. It compiles, so that the other views do. */
  private Scalar withoutItsTable(Expression.Call call, Type type, ExpressionBinder expressions) {
    UserFunction unrunnable =
        new UserFunction(
            function.name(),
            () -> {
              throw new CannotEvaluate(
                  "the function `"
                      + function.name()
                      + "` takes a table, which aqlc cannot pass in this place; call it in a"
                      + " `select` of its own, without `group by` or aggregates",
                  "");
            });
    List<Scalar> arguments =
        IntStream.range(0, call.arguments().size())
            .filter(i -> declaration.parameters().get(i).type() != null)
            .mapToObj(i -> argument(i, expressions.scalar(call.arguments().get(i))))
            .toList();
    return new Scalar.Call(
        new ScalarFunction(
            function.name(),
            in -> unrunnable.call(List.of()),
            ignored -> FunctionGraph.OPAQUE,
            ScalarFunction.Reads.STATE,
            false,
            unrunnable),
        arguments,
        type,
        call.range());
  }

  private @Nullable Object evaluate(ScalarFunction.Arguments in, List<Type> declared) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < in.count(); i++) {
      Object value = in.value(i);
      values.add(
          value == null
              ? null
              : declared.get(i) == Type.SPAN
                  ? in.excerpt(i)
                  : Values.convert(value, declared.get(i)));
    }
    HostText host =
        like() >= 0 && values.get(like()) instanceof Excerpt like ? like.host() : in.host();
    return locate(function.call(values), host);
  }

  private static @Nullable Object locate(@Nullable Object result, HostText host) {
    return result instanceof Span span
        ? new Excerpt(host, span)
        : result instanceof List<?> list
            ? list.stream().filter(Objects::nonNull).map(value -> locate(value, host)).toList()
            : result;
  }

  /** {@code once} has the one row over which {@code constants} are computed. */
  Bound table(
      Expression.Call call,
      Operator once,
      ExpressionBinder constants,
      Function<Name, Bound> views) {
    if (declaration.result() != null) {
      throw misused(call, "gives no table, so it cannot stand in a `from` list");
    }
    requireCount(call);
    List<Operator> inputs = new ArrayList<>();
    Set<Integer> tables = new HashSet<>();
    for (Expression argument : call.arguments()) {
      Statement.Parameter parameter = declaration.parameters().get(inputs.size());
      if (parameter.type() != null) {
        inputs.add(
            new Operator.Project(
                once,
                List.of(argument(inputs.size(), constants.scalar(argument))),
                argument.range()));
      } else {
        tables.add(inputs.size());
        inputs.add(located(views.apply(view(argument).name()), parameter, argument.range()));
      }
    }
    List<Column> columns = Declarations.columns(declaration.columns());
    return new Bound(
        new Operator.TableCall(
            function,
            inputs,
            tables,
            declaration.nullOnNull(),
            columns.stream().map(Column::type).toList(),
            call.range()),
        columns);
  }

  private static Expression.Column view(Expression argument) {
    if (argument instanceof Expression.Column view) {
      return view;
    }
    throw Diagnostic.of(
            Code.INVALID_ARGUMENT, argument.range(), "the name of a view is needed here")
        .raise();
  }

  /**
   * The columns of a view that a locator declares: those of the same names or, failing that, in the
   * same places.
   */
  static Operator located(Bound view, Statement.Parameter parameter, SourceRange range) {
    List<String> names = view.columns().stream().map(Column::name).toList();
    List<String> wanted = parameter.columns().stream().map(column -> column.name().text()).toList();
    if (!names.containsAll(wanted) && names.size() != wanted.size()) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH,
              range,
              "`"
                  + parameter.name().text()
                  + "` needs a view with the columns "
                  + Texts.names(wanted))
          .raise();
    }
    return names.containsAll(wanted)
        ? Operator.Project.of(view.operator(), wanted.stream().mapToInt(names::indexOf), range)
        : view.operator();
  }

  private Scalar argument(int index, Scalar value) {
    Statement.Parameter parameter = declaration.parameters().get(index);
    Type type = Declarations.type(requireNonNull(parameter.type()));
    if (type.unite(value.type()) == null && !(type == Type.FLOAT && value.type() == Type.INTEGER)) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(value.range(), "this is " + value.type()),
              "`" + parameter.name().text() + "` of `" + function.name() + "` is " + type)
          .label(parameter.name().range(), "declared here")
          .raise();
    }
    return type == Type.SPAN ? SpanFunctions.ofText(value) : value;
  }

  private void requireCount(Expression.Call call) {
    if (call.arguments().size() != declaration.parameters().size()) {
      throw misused(call, "takes " + Texts.count(declaration.parameters().size(), "argument"));
    }
  }

  private CompileError misused(Expression.Call call, String why) {
    return Diagnostic.of(
            Code.INVALID_ARGUMENT, call.range(), "`" + call.function().text() + "` " + why)
        .label(declaration.name().range(), "declared here")
        .raise();
  }
}
