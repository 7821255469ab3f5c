package dev.aqlc.plan;

import java.util.List;
import java.util.function.Function;

/**
 * The relation between the span arguments of a call and its result, in a form that the checker can
 * turn into an automaton.
 */
public sealed interface FunctionGraph {
  /** One for each record. */
  enum Kind {
    OPAQUE,
    BY_ORDER,
    BESIDE
  }

  FunctionGraph OPAQUE = new Opaque();

  Kind kind();

  /** The checker knows nothing about the result. */
  record Opaque() implements FunctionGraph {
    @Override
    public Kind kind() {
      return Kind.OPAQUE;
    }
  }

  /**
   * The ends of the result are ends of the arguments, chosen by their order alone.
   *
   * @param name differs between any two graphs that differ
   */
  record ByOrder(String name, Function<List<Span>, Span> result) implements FunctionGraph {
    @Override
    public Kind kind() {
      return Kind.BY_ORDER;
    }
  }

  /** The result is the one span that touches the argument on a side and satisfies a rule. */
  record Beside(boolean left, GapRule rule) implements FunctionGraph {
    @Override
    public Kind kind() {
      return Kind.BESIDE;
    }
  }
}
