package dev.aqlc.lower;

import dev.aqlc.source.SourceRange;
import org.jspecify.annotations.Nullable;

/**
 * A construct that automata cannot follow, so that they hold more rows than it gives. This is the
 * one way in which the checker says that it has not been taught something.
 *
 * @param construct named for users, as in "`ToLowerCase`"
 */
public record Approximation(String construct, SourceRange range) {
  public static final String TEXTS = "comparing texts";

  static @Nullable Approximation first(
      @Nullable Approximation first, @Nullable Approximation second) {
    return first != null ? first : second;
  }
}
