package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static dev.aqlc.function.Parameter.span;

import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import dev.aqlc.source.Tokens;
import java.util.List;

/** The functions that give a number. */
final class NumberFunctions {
  private static final Parameter TEXT = Parameter.of(Parameter.Kind.TEXT, "span");

  static final List<Builtin> ALL =
      List.of(
          declare("GetBegin", "The offset at which a span begins.", span("span"))
              .measures(FunctionGraph.Quantity.BEGIN, in -> in.span(0).begin()),
          declare("GetEnd", "The offset at which a span ends.", span("span"))
              .measures(FunctionGraph.Quantity.END, in -> in.span(0).end()),
          declare(
                  "GetLength",
                  "The number of UTF-16 units in a span or text, or of values in a list.",
                  Parameter.of(Parameter.Kind.VALUE, "span"))
              .measures(
                  FunctionGraph.Quantity.LENGTH,
                  in -> in.value(0) instanceof List<?> list ? list.size() : in.text(0).length()),
          declare("GetLengthTok", "The number of tokens in a span or text.", TEXT)
              .measures(FunctionGraph.Quantity.TOKENS, in -> tokens(in.text(0))),
          declare("HashCode", "Java's hash code of a text.", TEXT)
              .opaque(
                  call -> Type.INTEGER, ScalarFunction.Reads.VALUES, in -> in.text(0).hashCode()),
          declare(
                  "Xor",
                  "The bitwise exclusive or.",
                  Parameter.of(Parameter.Kind.INTEGER, "a"),
                  Parameter.of(Parameter.Kind.INTEGER, "b"))
              .opaque(
                  call -> Type.INTEGER,
                  ScalarFunction.Reads.VALUES,
                  in -> in.integer(0) ^ in.integer(1)),
          declare(
                  "FunctionInvocationTracker",
                  "`AutoID`, from 1. SystemT's own tests use it.",
                  TEXT)
              .opaque(call -> Type.INTEGER, ScalarFunction.Reads.STATE, in -> in.serial() + 1),
          declare("AutoID", "The number of the row, from 0 in each document.")
              .opaque(
                  call -> Type.INTEGER,
                  ScalarFunction.Reads.STATE,
                  ScalarFunction.Arguments::serial));

  private NumberFunctions() {}

  private static int tokens(String text) {
    return new Tokens(text, 0, text.length()).size();
  }
}
