package dev.aqlc.function;

import static java.util.stream.Collectors.joining;

import dev.aqlc.plan.Aggregate;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A built-in function or predicate. Binding, error messages, completion, hover and the manual's
 * table all follow from it.
 *
 * @param summary one sentence for users, in Markdown
 * @param decided when the checker has an automaton for it, such as "yes", "no" or "on spans"
 */
public record Builtin(
    String name,
    List<Parameter> parameters,
    String summary,
    String decided,
    Builtin.Meaning meaning) {
  /** What a call comes to in the plan. */
  public sealed interface Meaning {}

  /** A scalar function. */
  public record Value(Function<Invocation, Scalar> bind) implements Meaning {}

  /** A predicate. */
  public record Test(Function<Invocation, Filter> bind) implements Meaning {}

  /** A function of a group of rows. */
  public record OfGroup(Aggregate aggregate) implements Meaning {}

  /** A built-in that has no meaning yet. */
  record Signature(String name, String summary, List<Parameter> parameters) {
    /** A function that the checker has not been taught, and so treats as opaque. */
    Builtin computes(Type type, ScalarFunction.Evaluation evaluation) {
      return opaque(call -> type, ScalarFunction.Reads.PLACES, evaluation);
    }

    /** An opaque function, with a type that depends on the call, and a promise of what it reads. */
    Builtin opaque(
        Function<Invocation, Type> type,
        ScalarFunction.Reads reads,
        ScalarFunction.Evaluation evaluation) {
      ScalarFunction function =
          new ScalarFunction(name, evaluation, arguments -> FunctionGraph.OPAQUE, reads);
      return value(
          "no", call -> new Scalar.Call(function, call.scalars(), type.apply(call), call.range()));
    }

    /**
     * A function with a lowering. It needs a case in the random tests, which hold the two together.
     */
    Builtin computes(
        Type type,
        ScalarFunction.Evaluation evaluation,
        Function<List<Scalar>, FunctionGraph> lowering) {
      ScalarFunction function =
          new ScalarFunction(name, evaluation, lowering, ScalarFunction.Reads.PLACES);
      return value("yes", call -> new Scalar.Call(function, call.scalars(), type, call.range()));
    }

    /** A number that a span has. */
    Builtin measures(FunctionGraph.Quantity quantity, ScalarFunction.Evaluation evaluation) {
      boolean offset =
          quantity == FunctionGraph.Quantity.BEGIN || quantity == FunctionGraph.Quantity.END;
      ScalarFunction function =
          new ScalarFunction(
              name,
              evaluation,
              arguments -> new FunctionGraph.Measure(quantity),
              offset ? ScalarFunction.Reads.PLACES : ScalarFunction.Reads.VALUES);
      return value(
          offset ? "compared with an offset or a constant" : "compared with a constant",
          call -> new Scalar.Call(function, call.scalars(), Type.INTEGER, call.range()));
    }

    Builtin aggregates(Aggregate aggregate) {
      return new Builtin(name, parameters, summary, "no", new OfGroup(aggregate));
    }

    /** A function that stands for other scalars. */
    Builtin value(String decided, Function<Invocation, Scalar> bind) {
      return new Builtin(name, parameters, summary, decided, new Value(bind));
    }

    /** A predicate, as the filter that it stands for. */
    Builtin test(String decided, Function<Invocation, Filter> bind) {
      return new Builtin(name, parameters, summary, decided, new Test(bind));
    }
  }

  static Signature declare(String name, String summary, Parameter... parameters) {
    return new Signature(name, summary, List.of(parameters));
  }

  /** Such as {@code LeftContext(span, n)}. */
  public String usage() {
    return IntStream.range(0, parameters.size())
        .mapToObj(i -> parameters.get(i).usage(i == parameters.size() - 1))
        .collect(joining(" ", name + "(", ")"));
  }
}
