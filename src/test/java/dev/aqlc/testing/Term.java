package dev.aqlc.testing;

import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Matcher;

/**
 * An AQL expression, with its value on a row and the document's text.
 *
 * <p>The {@code call} methods build a function that is null if an argument is. Each {@code #} in
 * their form stands for the next argument.
 */
record Term<T>(String aql, BiFunction<List<Object>, String, T> value) {
  /** The meaning of a function of two arguments. */
  interface Binary<A, B, T> {
    T apply(A first, B second, String text);
  }

  static <T> Term<T> constant(T value) {
    return new Term<>(
        value instanceof String ? "'" + value + "'" : String.valueOf(value), (row, text) -> value);
  }

  static <A, T> Term<T> call(String form, Term<A> a, BiFunction<A, String, T> meaning) {
    return new Term<>(
        fill(form, a),
        (row, text) -> {
          A x = a.on(row, text);
          return x == null ? null : meaning.apply(x, text);
        });
  }

  static <A, B, T> Term<T> call(String form, Term<A> a, Term<B> b, Binary<A, B, T> meaning) {
    return new Term<>(
        fill(fill(form, a), b),
        (row, text) -> {
          A x = a.on(row, text);
          B y = b.on(row, text);
          return x == null || y == null ? null : meaning.apply(x, y, text);
        });
  }

  T on(List<Object> row, String text) {
    return value.apply(row, text);
  }

  private static String fill(String form, Term<?> argument) {
    return form.replaceFirst("#", Matcher.quoteReplacement(argument.aql()));
  }
}
