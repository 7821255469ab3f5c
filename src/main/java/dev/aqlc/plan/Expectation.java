package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.List;

/** An {@code @expect} tag: on this text, the view's span columns have exactly the marked cells. */
public record Expectation(
    Operator.View view, String text, List<Expectation.Mark> marks, SourceRange range) {
  public static final int ANY_COLUMN = -1;

  /** A cell that is expected, and where it is written. */
  public record Mark(int column, Span span, SourceRange range) {
    public boolean covers(int otherColumn, Span cell) {
      return span.equals(cell) && (column == ANY_COLUMN || column == otherColumn);
    }
  }
}
