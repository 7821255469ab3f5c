package dev.aqlc;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The code of a function that a program declares with {@code create function}; see {@link
 * Externals#withFunction}.
 *
 * <p>A {@code Text} is a String, a {@code Span} a {@link Cell}, a {@code ScalarList} a List, and
 * numbers and truth values are Integer, Float and Boolean. A table is a list of rows, each a list
 * of values. Of a Cell that is returned only the offsets count. They are in the text of the {@code
 * like} parameter, or else of the first span, or else of the document.
 */
@FunctionalInterface
public interface AqlFunction extends Serializable {
  /** It may be called from several threads, and more than once for one row. */
  @Nullable Object apply(List<@Nullable Object> arguments);
}
