package dev.aqlc.plan;

import static java.util.Objects.requireNonNull;

import dev.aqlc.source.Tokens;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a function means, to the engine and to the checker.
 *
 * @param lowering the graph of one call, given its arguments, of which it may read the constants
 * @param nullOnNull whether a null argument makes it null without a call
 * @param user set if it runs the user's code
 * @param values the texts that one call can give, given its arguments
 * @param needsKey whether it asks for the {@link Key}
 */
public record ScalarFunction(
    String name,
    ScalarFunction.Evaluation evaluation,
    Function<List<Scalar>, FunctionGraph> lowering,
    ScalarFunction.Reads reads,
    boolean nullOnNull,
    @Nullable UserFunction user,
    Function<List<Scalar>, ValueSet> values,
    boolean needsKey) {
  public ScalarFunction(
      String name,
      Evaluation evaluation,
      Function<List<Scalar>, FunctionGraph> lowering,
      Reads reads,
      boolean nullOnNull,
      @Nullable UserFunction user) {
    this(
        name,
        evaluation,
        lowering,
        reads,
        nullOnNull,
        user,
        arguments -> new ValueSet.Any(),
        false);
  }

  /** A built-in function, which is null if an argument is. */
  public ScalarFunction(
      String name,
      Evaluation evaluation,
      Function<List<Scalar>, FunctionGraph> lowering,
      Reads reads) {
    this(name, evaluation, lowering, reads, true, null);
  }

  /** What the result depends on. A proof in parts relies on it. */
  public enum Reads {
    /** The arguments alone, and of a span only its text. */
    VALUES,
    /** Also where spans lie, or what is around them. */
    PLACES,
    /** Also something that can differ between two calls. */
    STATE
  }

  /**
   * Gives one of the {@link Values}, or a {@link Span} in the text of the first argument that is a
   * span.
   */
  public interface Evaluation {
    @Nullable Object apply(Arguments arguments);
  }

  /** The values of one call, by position. */
  public interface Arguments {
    int count();

    /** One of the {@link Values}. */
    @Nullable Object value(int index);

    /** A span or a whole text. */
    Excerpt excerpt(int index);

    /** The offsets of a span in its own text. */
    Span span(int index);

    /** The text that the first span lies in, or else the document's. */
    HostText host();

    /** The tokens of that text. */
    Tokens tokens();

    /** How often this call has been made before in this document. */
    int serial();

    /** Throws {@link CannotEvaluate} if there is none. */
    Key key();

    /** The matches of a formula in a text, each with a span or null for every variable. */
    List<List<@Nullable Span>> matches(Formula formula, String text);

    /** A value as text. */
    default String text(int index) {
      return Values.text(requireNonNull(value(index)));
    }

    default int integer(int index) {
      return (Integer) requireNonNull(value(index));
    }

    default boolean flag(int index) {
      return (Boolean) requireNonNull(value(index));
    }

    default List<?> list(int index) {
      return (List<?>) requireNonNull(value(index));
    }

    /** The length of the text that the spans lie in. */
    default int textLength() {
      return host().content().length();
    }

    /** Whether two spans lie in one text. */
    default boolean together(int first, int second) {
      return excerpt(first).host().equals(excerpt(second).host());
    }
  }
}
