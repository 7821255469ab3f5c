package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.List;

/** A predicate on a row, in three-valued logic: a row is kept only if the predicate is true. */
public sealed interface Filter {
  /**
   * One for each record. Dispatch with a switch expression on it, so that the build fails wherever
   * a new record is not handled.
   */
  enum Kind {
    SPANS,
    FOLLOWS,
    SAME_VALUE,
    GREATER,
    FINDS,
    IS_NULL,
    IS_TRUE,
    NOT,
    JUNCTION
  }

  Kind kind();

  SourceRange range();

  /** The scalars that it tests, those of its operands too. */
  List<Scalar> arguments();

  /** A test on the offsets of two spans. */
  enum Order {
    EQUALS,
    CONTAINS,
    OVERLAPS;

    public boolean test(Span first, Span second) {
      return switch (this) {
        case EQUALS -> first.equals(second);
        case CONTAINS -> first.contains(second);
        case OVERLAPS -> first.overlaps(second);
      };
    }
  }

  /** A test on two scalars. */
  sealed interface Binary extends Filter {
    Scalar first();

    Scalar second();

    @Override
    default List<Scalar> arguments() {
      return List.of(first(), second());
    }
  }

  record Spans(Order order, Scalar first, Scalar second, SourceRange range) implements Binary {
    @Override
    public Kind kind() {
      return Kind.SPANS;
    }
  }

  /**
   * Follows and FollowsTok. A distance in characters is negative if the second span begins before
   * the first ends.
   */
  record Follows(Scalar first, Scalar second, boolean inTokens, int min, int max, SourceRange range)
      implements Binary {
    @Override
    public Kind kind() {
      return Kind.FOLLOWS;
    }
  }

  /**
   * Equals on anything but two spans. On two texts, it is the paper's string selection. A span of
   * the document equals no text; a span of another text equals that text if it covers it.
   */
  record SameValue(Scalar first, Scalar second, SourceRange range) implements Binary {
    @Override
    public Kind kind() {
      return Kind.SAME_VALUE;
    }

    public boolean isComparable() {
      return first.type() != Type.SPAN && second.type() != Type.SPAN;
    }
  }

  /** GreaterThan, in the order of {@link Values#compare}. */
  record Greater(Scalar first, Scalar second, SourceRange range) implements Binary {
    @Override
    public Kind kind() {
      return Kind.GREATER;
    }
  }

  /**
   * Whether one of the extractors finds anything in a value, read as a text of its own. If {@code
   * whole}, a dictionary entry has to cover all its tokens.
   */
  record Finds(List<Extractor> extractors, Scalar value, boolean whole, SourceRange range)
      implements Filter {
    @Override
    public Kind kind() {
      return Kind.FINDS;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of(value);
    }
  }

  record IsNull(Scalar value, SourceRange range) implements Filter {
    @Override
    public Kind kind() {
      return Kind.IS_NULL;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of(value);
    }
  }

  /** A Boolean column or constant. */
  record IsTrue(Scalar value, SourceRange range) implements Filter {
    @Override
    public Kind kind() {
      return Kind.IS_TRUE;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of(value);
    }
  }

  record Not(Filter operand, SourceRange range) implements Filter {
    @Override
    public Kind kind() {
      return Kind.NOT;
    }

    @Override
    public List<Scalar> arguments() {
      return operand.arguments();
    }
  }

  /** And if {@code all}, and otherwise Or. */
  record Junction(boolean all, List<Filter> operands, SourceRange range) implements Filter {
    @Override
    public Kind kind() {
      return Kind.JUNCTION;
    }

    @Override
    public List<Scalar> arguments() {
      return operands.stream().flatMap(operand -> operand.arguments().stream()).toList();
    }
  }
}
