package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value computed from a row. */
public sealed interface Scalar {
  /**
   * One for each record. Dispatch with a switch expression on it, so that the build fails wherever
   * a new record is not handled.
   */
  enum Kind {
    FIELD,
    CONSTANT,
    TEXT,
    CALL,
    TRUTH,
    CASE
  }

  Kind kind();

  SourceRange range();

  Type type();

  /** The scalars that it is computed from, those in its filters too. */
  List<Scalar> arguments();

  /** The predicates directly inside it. */
  default List<Filter> filters() {
    return List.of();
  }

  record Field(int column, Type type, SourceRange range) implements Scalar {
    @Override
    public Kind kind() {
      return Kind.FIELD;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of();
    }
  }

  /** A String, Integer, Float or Boolean, or null. */
  record Constant(@Nullable Object value, Type type, SourceRange range) implements Scalar {
    @Override
    public Kind kind() {
      return Kind.CONSTANT;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of();
    }
  }

  /** GetText and GetString. Its cell is the span that it copies; only the type differs. */
  record Text(Scalar span, SourceRange range) implements Scalar {
    @Override
    public Kind kind() {
      return Kind.TEXT;
    }

    @Override
    public Type type() {
      return Type.TEXT;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of(span);
    }
  }

  /** Any other function. It brings its own evaluation and lowering. */
  record Call(ScalarFunction function, List<Scalar> arguments, Type type, SourceRange range)
      implements Scalar {
    @Override
    public Kind kind() {
      return Kind.CALL;
    }

    public FunctionGraph graph() {
      return function.lowering().apply(arguments);
    }
  }

  /** A predicate as a value: true, false or null. */
  record Truth(Filter filter, SourceRange range) implements Scalar {
    @Override
    public Kind kind() {
      return Kind.TRUTH;
    }

    @Override
    public Type type() {
      return Type.BOOLEAN;
    }

    @Override
    public List<Scalar> arguments() {
      return filter.arguments();
    }

    @Override
    public List<Filter> filters() {
      return List.of(filter);
    }
  }

  /** The result for the first filter that is true, or else the last result, which has no filter. */
  record Case(List<Filter> filters, List<Scalar> results, Type type, SourceRange range)
      implements Scalar {
    @Override
    public Kind kind() {
      return Kind.CASE;
    }

    @Override
    public List<Scalar> arguments() {
      return Stream.concat(
              filters.stream().flatMap(filter -> filter.arguments().stream()), results.stream())
          .toList();
    }
  }

  /** Whether equal rows always give it equal values. */
  default boolean isRepeatable() {
    return !(this instanceof Call call && call.function().reads() == ScalarFunction.Reads.STATE)
        && arguments().stream().allMatch(Scalar::isRepeatable);
  }

  /** The columns that some scalars read. */
  static BitSet columns(List<Scalar> scalars) {
    BitSet columns = new BitSet();
    for (Scalar scalar : scalars) {
      if (scalar instanceof Field field) {
        columns.set(field.column());
      }
      columns.or(columns(scalar.arguments()));
    }
    return columns;
  }
}
