package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Tokens;

/** The cells of one call, as the values that its function reads. None is null. */
final class CallArguments implements ScalarFunction.Arguments {
  private final long[] cells;
  private final Expressions expressions;

  CallArguments(long[] cells, Expressions expressions) {
    this.cells = cells;
    this.expressions = expressions;
  }

  @Override
  public Span span(int index) {
    return Cells.toSpan(cells[index]);
  }

  @Override
  public String text(int index) {
    return (String) value(index);
  }

  @Override
  public int integer(int index) {
    return (Integer) value(index);
  }

  @Override
  public boolean flag(int index) {
    return (Boolean) value(index);
  }

  @Override
  public int textLength() {
    return expressions.document.to;
  }

  @Override
  public Tokens tokens() {
    return expressions.document.tokens();
  }

  private Object value(int index) {
    return requireNonNull(expressions.object(cells[index]));
  }
}
