package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * Evaluates {@code extract split}, with SystemT's rules for the ends of the target. For ",a,,b;"
 * split at each comma and semicolon:
 *
 * <pre>
 * retaining   pieces
 * nothing           "a"    ""    "b"
 * right       ","   "a,"   ","   "b;"
 * left              ",a"   ","   ",b"   ";"
 * </pre>
 */
final class Splitter {
  private final Operator.Split split;
  private final Expressions expressions;
  private final Rows out;

  Splitter(Operator.Split split, Expressions expressions, Rows out) {
    this.split = split;
    this.expressions = expressions;
    this.out = out;
  }

  /** The rows are sorted, so those of one target are together, with their points in order. */
  void split(Rows rows) {
    for (int row = 0; row < rows.size; ) {
      long target = rows.get(row, 0);
      List<Span> points = new ArrayList<>();
      for (; row < rows.size && rows.get(row, 0) == target; row++) {
        long point = rows.get(row, 1);
        if (target >= 0 && point >= 0 && expressions.together(target, point)) {
          points.add(Cells.toSpan(point));
        }
      }
      if (target >= 0) {
        pieces(Cells.toSpan(target), points);
      }
    }
  }

  private void pieces(Span target, List<Span> points) {
    if (points.isEmpty()) {
      add(target, target.begin(), target.end());
      return;
    }
    Span first = points.get(0);
    if (split.retainsRight() || first.begin() > target.begin()) {
      add(target, target.begin(), endAt(first));
    } else if (points.size() == 1 && first.end() < target.end()) {
      add(target, first.end(), target.end());
    }
    for (int i = 1; i < points.size(); i++) {
      if (!points.get(i - 1).overlaps(points.get(i))) {
        add(target, beginAt(points.get(i - 1)), endAt(points.get(i)));
      }
    }
    Span last = points.get(points.size() - 1);
    if (split.retainsLeft() || (last.begin() > target.begin() && last.end() < target.end())) {
      add(target, beginAt(last), target.end());
    }
  }

  private int beginAt(Span point) {
    return split.retainsLeft() ? point.begin() : point.end();
  }

  private int endAt(Span point) {
    return split.retainsRight() ? point.end() : point.begin();
  }

  /** A point outside the target can put the end before the beginning. */
  private void add(Span target, int begin, int end) {
    if (begin <= end) {
      out.add(new long[] {Cells.of(target), Cells.span(begin, end)}, 0);
    }
  }
}
