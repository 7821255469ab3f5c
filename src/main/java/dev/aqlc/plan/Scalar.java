package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value computed from a row. A function of null is null. */
public sealed interface Scalar {
  SourceRange range();

  default Type type() {
    return Type.SPAN;
  }

  default List<Scalar> arguments() {
    return List.of();
  }

  record Field(int column, Type type, SourceRange range) implements Scalar {}

  /** A String, Integer, Float or Boolean, or null. */
  record Constant(@Nullable Object value, Type type, SourceRange range) implements Scalar {}

  /** GetText and GetString. */
  record Text(Scalar span, SourceRange range) implements Scalar {
    @Override
    public Type type() {
      return Type.TEXT;
    }

    @Override
    public List<Scalar> arguments() {
      return List.of(span);
    }
  }

  /** CombineSpans. */
  record Combine(Scalar first, Scalar second, SourceRange range) implements Scalar {
    @Override
    public List<Scalar> arguments() {
      return List.of(first, second);
    }
  }

  /** SpanBetween. */
  record Between(Scalar first, Scalar second, boolean ignoreOrder, SourceRange range)
      implements Scalar {
    @Override
    public List<Scalar> arguments() {
      return List.of(first, second);
    }
  }

  /** LeftContext and RightContext, in UTF-16 units or in tokens. */
  record Context(Scalar span, boolean left, boolean inTokens, int size, SourceRange range)
      implements Scalar {
    @Override
    public List<Scalar> arguments() {
      return List.of(span);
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
