package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value computed from a row. A function of null is null. */
public sealed interface Scalar {
  /**
   * One for each record. Dispatch with a switch expression on it, so that the build fails wherever
   * a new record is not handled.
   */
  enum Kind {
    FIELD,
    CONSTANT,
    TEXT,
    CALL
  }

  Kind kind();

  SourceRange range();

  Type type();

  List<Scalar> arguments();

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

  /** The order of two constants of one type. */
  static int compare(Object first, Object second) {
    return first instanceof Number a && second instanceof Number b
        ? Double.compare(a.doubleValue(), b.doubleValue())
        : first.toString().compareTo(second.toString());
  }
}
