package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;

import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.syntax.LeftOut;
import java.util.List;

/** The functions that give a text. */
final class TextFunctions {
  static final List<Builtin> ALL =
      List.of(copy("GetText", "The text of a span."), copy("GetString", "The same as `GetText`."));

  private TextFunctions() {}

  private static Builtin copy(String name, String summary) {
    return declare(name, summary, Parameter.of(Parameter.Kind.VALUE, "span"))
        .value(
            "yes",
            call -> {
              Type type = call.scalar(0).type();
              if (type != Type.SPAN && type != Type.NULL && !type.isText()) {
                throw LeftOut.construct("`" + name + "` of " + type + " values", call.range())
                    .raise();
              }
              return new Scalar.Text(call.scalar(0), call.range());
            });
  }
}
