package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.HostText;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.source.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The cells of one call, as the values that its function reads. */
final class CallArguments implements ScalarFunction.Arguments {
  private final Scalar.Call call;
  private final long[] cells;
  private final CellPool pool;
  private final int serial;

  private final Function<Extractor, Matches> matchers;

  CallArguments(
      Scalar.Call call,
      long[] cells,
      CellPool pool,
      int serial,
      Function<Extractor, Matches> matchers) {
    this.matchers = matchers;
    this.call = call;
    this.cells = cells;
    this.pool = pool;
    this.serial = serial;
  }

  @Override
  public int count() {
    return cells.length;
  }

  @Override
  public @Nullable Object value(int index) {
    return pool.value(cells[index], type(index));
  }

  @Override
  public Excerpt excerpt(int index) {
    return pool.excerpt(cells[index], type(index));
  }

  @Override
  public Span span(int index) {
    return pool.isInDocument(cells[index]) ? Cells.toSpan(cells[index]) : excerpt(index).span();
  }

  @Override
  public boolean together(int first, int second) {
    return pool.textOf(cells[first]).base() == pool.textOf(cells[second]).base();
  }

  @Override
  public HostText host() {
    return text().host();
  }

  @Override
  public Tokens tokens() {
    return text().subject().tokens();
  }

  @Override
  public int serial() {
    return serial;
  }

  @Override
  public Key key() {
    return Optional.ofNullable(pool.metadata().key()).orElseThrow(Key::missing);
  }

  @Override
  public List<List<@Nullable Span>> matches(Formula formula, String text) {
    List<List<@Nullable Span>> matches = new ArrayList<>();
    matchers
        .apply(formula)
        .find(
            new Subject(text, 0, text.length()),
            found -> {
              List<@Nullable Span> groups = new ArrayList<>();
              Arrays.stream(found)
                  .forEach(cell -> groups.add(cell < 0 ? null : Cells.toSpan(cell)));
              matches.add(groups);
            });
    return matches;
  }

  /** That of the first span. */
  CellPool.Placed text() {
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] >= 0 && type(i).isLocated()) {
        return pool.textOf(cells[i]);
      }
    }
    return pool.document;
  }

  private Type type(int index) {
    return call.arguments().get(index).type();
  }
}
