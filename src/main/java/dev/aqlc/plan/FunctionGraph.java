package dev.aqlc.plan;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The relation between the span arguments of a call and its result, in a form that the checker can
 * turn into an automaton.
 */
public sealed interface FunctionGraph {
  /** One for each record. */
  enum Kind {
    OPAQUE,
    BY_ORDER,
    BESIDE,
    INSIDE,
    MEASURE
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
   * The ends of the result are ends of the arguments, chosen by their order alone; or it is null.
   *
   * @param name differs between any two graphs that differ
   */
  record ByOrder(String name, Function<List<Span>, @Nullable Span> result)
      implements FunctionGraph {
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

  /**
   * The result lies in the argument, which is read as a text of its own. Each of its ends is the
   * one offset for which the text up to there satisfies a rule.
   */
  record Inside(GapRule begin, GapRule end) implements FunctionGraph {
    @Override
    public Kind kind() {
      return Kind.INSIDE;
    }
  }

  /**
   * The result is a number that the argument's span has. Automata cannot hold it, but can compare
   * it with a constant, and an offset with an offset.
   */
  record Measure(Quantity quantity) implements FunctionGraph {
    @Override
    public Kind kind() {
      return Kind.MEASURE;
    }
  }

  /** What a {@link Measure} gives. */
  enum Quantity {
    BEGIN,
    END,
    LENGTH,
    TOKENS
  }
}
