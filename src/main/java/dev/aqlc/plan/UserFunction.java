package dev.aqlc.plan;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A user-defined function. Nothing is loaded for it until {@code code} is asked, which the checker
 * never does.
 *
 * @param code throws {@link CannotEvaluate} if there is none
 */
public record UserFunction(String name, Supplier<UserFunction.Body> code) {
  /**
   * Takes and gives {@link Values}. A table is a list of rows, and a row a list of values. A span
   * may also be given as a {@link Span}.
   */
  public interface Body {
    @Nullable Object call(List<@Nullable Object> arguments) throws Exception;
  }

  public @Nullable Object call(List<@Nullable Object> arguments) {
    Body body = code.get();
    try {
      return body.call(arguments);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw CannotEvaluate.quoting(
          "the function `" + name + "` failed: " + e.getClass().getName(),
          e.getMessage() == null ? "" : ": " + e.getMessage(),
          e);
    }
  }
}
