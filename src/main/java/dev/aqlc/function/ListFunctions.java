package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static java.util.stream.Collectors.joining;

import dev.aqlc.plan.Aggregate;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.Values;
import java.util.List;

/** The aggregates, and the functions of the lists that they make. */
final class ListFunctions {
  private static final Parameter VALUE = Parameter.of(Parameter.Kind.VALUE, "value");
  private static final Parameter LIST = Parameter.of(Parameter.Kind.LIST, "list");

  static final List<Builtin> ALL =
      List.of(
          declare(
                  "Count",
                  "Aggregate: the number of values that are not null or, with `*`, of rows.",
                  VALUE)
              .aggregates(Aggregate.COUNT),
          declare("Sum", "Aggregate: the sum of numbers, or null if there are none.", VALUE)
              .aggregates(Aggregate.SUM),
          declare(
                  "Avg",
                  "Aggregate: the mean of numbers as a float, or null if there are none.",
                  VALUE)
              .aggregates(Aggregate.AVG),
          declare("Min", "Aggregate: the least value, in the order of `order by`.", VALUE)
              .aggregates(Aggregate.MIN),
          declare("Max", "Aggregate: the greatest value.", VALUE).aggregates(Aggregate.MAX),
          declare(
                  "List",
                  "Aggregate: the values that are not null, in the order of their rows.",
                  VALUE)
              .aggregates(Aggregate.LIST),
          declare(
                  "GetElementAt",
                  "The value at an index from 0, or null.",
                  LIST,
                  Parameter.of(Parameter.Kind.INTEGER, "index"))
              .opaque(
                  call -> call.scalar(0).type().element(),
                  ScalarFunction.Reads.PLACES,
                  in ->
                      in.integer(1) >= 0 && in.integer(1) < in.list(0).size()
                          ? in.list(0).get(in.integer(1))
                          : null),
          declare(
                  "ListToString",
                  "The texts of the values, joined by the separator.",
                  LIST,
                  Parameter.of(Parameter.Kind.TEXT, "separator"))
              .opaque(
                  call -> Type.TEXT,
                  ScalarFunction.Reads.VALUES,
                  in -> in.list(0).stream().map(Values::text).collect(joining(in.text(1)))),
          declare("Deduplicate", "The list with each value once.", LIST)
              .opaque(
                  call -> call.scalar(0).type(),
                  ScalarFunction.Reads.PLACES,
                  in -> in.list(0).stream().distinct().toList()),
          declare("RemoveNulls", "The list without the values whose text is empty or `null`.", LIST)
              .opaque(
                  call -> call.scalar(0).type(),
                  ScalarFunction.Reads.PLACES,
                  in ->
                      in.list(0).stream()
                          .filter(
                              value ->
                                  !Values.text(value).isEmpty()
                                      && !Values.text(value).equals("null"))
                          .toList()),
          declare(
                  "ListContains",
                  "The list holds the value. A text is compared with the texts of spans.",
                  LIST,
                  VALUE)
              .computes(
                  Type.BOOLEAN,
                  in ->
                      in.list(0).stream()
                          .anyMatch(value -> Values.compare(value, in.value(1)) == 0)));

  private ListFunctions() {}
}
