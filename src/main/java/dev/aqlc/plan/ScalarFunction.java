package dev.aqlc.plan;

import dev.aqlc.source.Tokens;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a function means, to the engine and to the checker. It is null if an argument is.
 *
 * @param lowering the graph of one call, given its arguments, of which it may read the constants
 */
public record ScalarFunction(
    String name,
    ScalarFunction.Evaluation evaluation,
    Function<List<Scalar>, FunctionGraph> lowering) {
  /** Gives a {@link Span} in the text of the arguments, or null. */
  public interface Evaluation {
    @Nullable Object apply(Arguments arguments);
  }

  /** The values of one call, by position. */
  public interface Arguments {
    Span span(int index);

    /** A text, or the text that a span covers. */
    String text(int index);

    int integer(int index);

    boolean flag(int index);

    /** The length of the text that the spans lie in. */
    int textLength();

    /** The tokens of that text. */
    Tokens tokens();
  }
}
