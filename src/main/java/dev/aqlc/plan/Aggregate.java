package dev.aqlc.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions of a group of rows. All pass over nulls. */
public enum Aggregate {
  COUNT,
  SUM,
  AVG,
  MIN,
  MAX,
  LIST;

  /** The type of the result, or null if the argument cannot have this one. */
  public @Nullable Type type(Type argument) {
    boolean counts = argument.isNumber() || argument == Type.NULL;
    return switch (this) {
      case COUNT -> Type.INTEGER;
      case SUM -> counts ? argument : null;
      case AVG -> counts ? Type.FLOAT : null;
      case MIN, MAX -> argument.isList() ? null : argument == Type.DOCUMENT ? Type.TEXT : argument;
      case LIST -> argument.list();
    };
  }

  /** The values are not null, and are in the order of their rows. */
  public @Nullable Object apply(List<Object> values) {
    return switch (this) {
      case COUNT -> values.size();
      case LIST -> List.copyOf(values);
      case MIN -> values.stream().min(Values::compare).orElse(null);
      case MAX -> values.stream().max(Values::compare).orElse(null);
      case AVG -> values.isEmpty() ? null : (Object) (sum(values).floatValue() / values.size());
      case SUM -> values.isEmpty() ? null : sum(values);
    };
  }

  /** A sum of integers stops at the ends of their range. */
  private static Number sum(List<Object> values) {
    if (values.get(0) instanceof Integer) {
      return (int)
          Math.max(
              Integer.MIN_VALUE,
              Math.min(
                  Integer.MAX_VALUE, values.stream().mapToLong(value -> (Integer) value).sum()));
    }
    return values.stream().map(Float.class::cast).reduce(0f, Float::sum);
  }
}
