package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static dev.aqlc.function.Parameter.span;

import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import dev.aqlc.syntax.Expression;
import java.util.List;
import java.util.Locale;

/** The functions that give a text. */
final class TextFunctions {
  private static final Parameter VALUE = Parameter.of(Parameter.Kind.VALUE, "value");
  private static final ScalarFunction STRING =
      new ScalarFunction(
          "GetString",
          in -> in.text(0),
          arguments -> FunctionGraph.OPAQUE,
          ScalarFunction.Reads.VALUES);

  static final List<Builtin> ALL =
      List.of(
          text("GetText", "The text of a span."),
          text("GetString", "Any value as text. The values of a list are joined by `;`."),
          text("ToString", "The same as `GetString`."),
          declare("ToLowerCase", "The text of a value in lower case.", VALUE)
              .opaque(
                  call -> Type.TEXT,
                  ScalarFunction.Reads.VALUES,
                  in -> in.text(0).toLowerCase(Locale.ROOT)),
          declare("GetDocText", "The whole text that a span lies in.", span("span"))
              .computes(Type.DOCUMENT, in -> in.host().whole()),
          declare(
                  "GetLanguage",
                  "Always `'en'`, since documents have no language here.",
                  Parameter.of(Parameter.Kind.TEXT, "span"))
              .opaque(call -> Type.TEXT, ScalarFunction.Reads.VALUES, in -> "en"),
          declare(
                  "Cast",
                  "`cast(null as type)`, as a function.",
                  VALUE,
                  Parameter.of(Parameter.Kind.STRING, "type"))
              .value(
                  "yes",
                  call ->
                      call.bind(
                          new Expression.Cast(
                              call.written(0).get(0), call.strings(1).get(0), call.range()))),
          declare("NullConst", "Null.")
              .value("yes", call -> new Scalar.Constant(null, Type.NULL, call.range())));

  private TextFunctions() {}

  private static Builtin text(String name, String summary) {
    return declare(name, summary, VALUE)
        .value(
            "of a span or a text",
            call -> {
              Scalar value = call.scalar(0);
              return value.type().isLocated() || value.type().isText()
                  ? new Scalar.Text(value, call.range())
                  : new Scalar.Call(STRING, List.of(value), Type.TEXT, call.range());
            });
  }
}
