package dev.aqlc.writeback;

import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Puts the redactions of one document together with its other edits.
 *
 * <p>Cells are swept from left to right. The open group always ends at the greatest end so far, so
 * a cell belongs to it exactly if it begins before that end. In {@code Dr Ann Lee, MD}, the cells
 * {@code Dr Ann} and {@code Ann Lee} become one span with the value of the second, which is longer;
 * a cell {@code , MD} only touches it and stays apart.
 */
final class Redaction {
  /**
   * A value for a span of the document.
   *
   * @param order that of its statement
   * @param written the value as it goes into the text
   */
  record Cell(CellEdit edit, String written, int order, boolean redacts) {
    Span span() {
      return edit.span();
    }
  }

  /** What is written over a span, and the cells that have given way to it. */
  record Group(Span span, Cell winner, List<Cell> swallowed) {}

  private static final Comparator<Cell> PRECEDENCE =
      Comparator.comparing((Cell cell) -> !cell.redacts())
          .thenComparingInt(cell -> cell.span().begin() - cell.span().end())
          .thenComparingInt(Cell::order);

  private Redaction() {}

  /** In document order. No redacted cell is empty, and no two of the other cells collide. */
  static List<Group> merge(List<Cell> cells) {
    List<Cell> sorted =
        cells.stream().sorted(Comparator.comparing(Cell::span, Span.ORDER)).toList();
    List<Group> groups = new ArrayList<>();
    for (int i = 0; i < sorted.size(); ) {
      int first = i;
      int end = sorted.get(i++).span().end();
      while (i < sorted.size() && sorted.get(i).span().begin() < end) {
        end = Math.max(end, sorted.get(i++).span().end());
      }
      if (i == first + 1) {
        groups.add(new Group(sorted.get(first).span(), sorted.get(first), List.of()));
        continue;
      }
      List<Cell> members = sorted.subList(first, i).stream().sorted(PRECEDENCE).toList();
      groups.add(
          new Group(
              new Span(sorted.get(first).span().begin(), end),
              members.get(0),
              members.subList(1, members.size())));
    }
    return groups;
  }

  /** A span without half a character at either end. */
  static Span whole(Span span, String text) {
    return new Span(
        span.begin() - (Texts.splitsPair(text, span.begin()) ? 1 : 0),
        span.end() + (Texts.splitsPair(text, span.end()) ? 1 : 0));
  }
}
