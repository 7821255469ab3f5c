package dev.aqlc.stability.blame;

import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the two documents of a counterexample, with the edited span in it and the rows of any
 * operator.
 */
final class ReplayedDocument {
  final String text;
  final Span edited;
  private final Engine engine;
  private final IdentityHashMap<Operator, List<List<@Nullable Object>>> rows =
      new IdentityHashMap<>();

  ReplayedDocument(String text, Span edited, Engine engine) {
    this.text = text;
    this.edited = edited;
    this.engine = engine;
  }

  String value() {
    return edited.textIn(text);
  }

  /** Each cell is the span that it is or copies, or else a constant's text, or null. */
  List<List<@Nullable Object>> rows(Operator operator) {
    return rows.computeIfAbsent(
        operator,
        key -> {
          Table table = engine.extract(operator, text);
          return IntStream.range(0, table.size()).mapToObj(row -> cells(table, row)).toList();
        });
  }

  static List<@Nullable Object> cells(Table table, int row) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (int c = 0; c < table.width(); c++) {
      cells.add(table.source(row, c) != null ? table.source(row, c) : table.text(row, c));
    }
    return cells;
  }

  /**
   * Where a row of this side would lie on the other. An end inside the edited value goes nowhere.
   */
  List<@Nullable Object> image(List<@Nullable Object> row, ReplayedDocument other) {
    List<@Nullable Object> image = new ArrayList<>();
    int growth = other.edited.end() - edited.end();
    for (Object cell : row) {
      if (!(cell instanceof Span span) || (span.end() <= edited.begin() && !span.equals(edited))) {
        image.add(cell);
      } else if (span.equals(edited)) {
        image.add(other.edited);
      } else if (span.contains(edited)
          && !span.isEmpty()
          && !(edited.isEmpty() && span.begin() == edited.end())) {
        image.add(new Span(span.begin(), span.end() + growth));
      } else {
        image.add(
            span.begin() >= edited.end()
                ? new Span(span.begin() + growth, span.end() + growth)
                : new Span(-1, -1));
      }
    }
    return image;
  }

  static List<@Nullable Span> spans(List<@Nullable Object> cells) {
    List<@Nullable Span> spans = new ArrayList<>();
    cells.forEach(cell -> spans.add((Span) cell));
    return spans;
  }
}
