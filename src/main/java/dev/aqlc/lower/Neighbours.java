package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Lowers {@code extract split} and {@code extract blocks}, which both go through spans in order.
 *
 * <p>Order needs no counting: {@code q} is the <em>next</em> after {@code p} if {@code p < q} and
 * no span lies between, which is a join and a difference. With the points 1..2, 4..5 and 8..9:
 *
 * <pre>
 * p < q            (1..2, 4..5)  (1..2, 8..9)  (4..5, 8..9)
 * one between                    (1..2, 8..9)
 * next             (1..2, 4..5)                (4..5, 8..9)
 * </pre>
 *
 * <p>A piece of a split is then two ends of such a pair. A block of k + 1 spans is one of k, whose
 * last span has a next one near enough. Right only if no span is listed twice, which a set cannot
 * show; see {@link Duplicates}.
 */
final class Neighbours {
  // The variables: the target of a split or a block so far, then spans in order, then the result.
  private static final int WHOLE = 0;
  private static final int P = 1;
  private static final int Q = 2;
  private static final int RESULT = 3;

  private final Algebra algebra;

  Neighbours(Algebra algebra) {
    this.algebra = algebra;
  }

  /** The rows that have a span in all the columns, with those in the given variables. */
  private EvsetAutomaton spans(Relation input, List<Integer> columns, int... variables) {
    EvsetAutomaton all = algebra.empty(Arrays.stream(variables).mapToLong(Markers::both).sum());
    for (Branch branch : input.branches()) {
      if (columns.stream().allMatch(column -> branch.variable(column) >= 0)) {
        int[] images = new int[branch.freeVariable()];
        Arrays.fill(images, Algebra.DROPPED);
        IntStream.range(0, columns.size())
            .forEach(i -> images[branch.variable(columns.get(i))] = variables[i]);
        all = algebra.union(all, algebra.on(branch.automaton(), images));
      }
    }
    return all;
  }

  /** From rows with a span in P, those with a greater one in Q. */
  private EvsetAutomaton later(EvsetAutomaton rows) {
    return algebra.join(
        algebra.join(rows, SpanOrders.less(algebra, P, Q)), algebra.on(rows, WHOLE, Q));
  }

  private EvsetAutomaton next(EvsetAutomaton later) {
    EvsetAutomaton skipping =
        algebra.join(algebra.on(later, WHOLE, P, RESULT), algebra.on(later, WHOLE, RESULT, Q));
    return algebra.minus(later, algebra.project(skipping, later.markers()));
  }

  /** The input is exact. The cases are those of the engine's splitter, whose rules these are. */
  Relation split(Operator.Split split, Relation input) {
    EvsetAutomaton points = spans(input, List.of(0, 1), WHOLE, P);
    EvsetAutomaton later = later(points);
    EvsetAutomaton first = algebra.minus(points, algebra.on(later, WHOLE, Algebra.DROPPED, P));
    EvsetAutomaton last = algebra.minus(points, algebra.project(later, points.markers()));
    EvsetAutomaton beginsInside =
        order("begins later", WHOLE, P, (target, point) -> point.begin() > target.begin());
    EvsetAutomaton endsInside =
        order("ends sooner", WHOLE, P, (target, point) -> point.end() < target.end());
    long after = split.retainsLeft() ? Markers.open(P) : Markers.close(P);
    IntToLongFunction before =
        point -> split.retainsRight() ? Markers.close(point) : Markers.open(point);
    List<EvsetAutomaton> pieces = new ArrayList<>();
    pieces.add(
        piece(
            algebra.minus(
                spans(input, List.of(0), WHOLE), algebra.project(points, Markers.both(WHOLE))),
            Markers.open(WHOLE),
            Markers.close(WHOLE)));
    pieces.add(
        piece(
            split.retainsRight() ? first : algebra.join(first, beginsInside),
            Markers.open(WHOLE),
            before.applyAsLong(P)));
    if (!split.retainsRight()) {
      pieces.add(
          piece(
              algebra.join(algebra.minus(algebra.join(first, last), beginsInside), endsInside),
              Markers.close(P),
              Markers.close(WHOLE)));
    }
    pieces.add(
        piece(
            algebra.minus(next(later), order("overlaps", P, Q, Span::overlaps)),
            after,
            before.applyAsLong(Q)));
    pieces.add(
        piece(
            split.retainsLeft() ? last : algebra.join(algebra.join(last, beginsInside), endsInside),
            after,
            Markers.close(WHOLE)));
    return Relation.of(
        pieces.stream()
            .map(
                rows ->
                    new Branch(
                        rows,
                        List.of(new Branch.Variable(WHOLE), new Branch.Variable(RESULT)),
                        List.of()))
            .toList(),
        null,
        algebra);
  }

  private EvsetAutomaton order(String name, int first, int second, BiPredicate<Span, Span> test) {
    return SpanOrders.relation(
        algebra, name, spans -> test.test(spans.get(0), spans.get(1)), first, second);
  }

  /**
   * The targets, each with the span between two of its row's operations, where those are in order.
   */
  private EvsetAutomaton piece(EvsetAutomaton rows, long begin, long end) {
    long[] images = new long[2 * RESULT];
    images[2 * WHOLE] = Markers.open(WHOLE);
    images[2 * WHOLE + 1] = Markers.close(WHOLE);
    images[Long.numberOfTrailingZeros(begin)] |= Markers.open(RESULT);
    images[Long.numberOfTrailingZeros(end)] |= Markers.close(RESULT);
    return algebra.join(
        algebra.rename(rows, images),
        SpanOrders.relation(algebra, "any span", spans -> true, RESULT));
  }

  /** The input is exact, and lists no span twice. */
  Relation blocks(Operator.Blocks blocks, Relation input) {
    EvsetAutomaton spans = spans(input, List.of(0), P);
    EvsetAutomaton later = later(spans);
    EvsetAutomaton next = next(later);
    EvsetAutomaton near =
        algebra.union(
            order("begins before the end", WHOLE, Q, (block, span) -> span.begin() < block.end()),
            algebra.join(
                order("any two", WHOLE, Q, (block, span) -> true),
                Gaps.follows(algebra, blocks.inTokens(), 0, blocks.separation(), WHOLE, Q)));
    // Without a greatest count, the rounds would never end.
    boolean inRuns =
        blocks.max() == Integer.MAX_VALUE
            && !algebra.intersect(
                later, order("ends sooner", P, Q, (first, second) -> second.end() < first.end()));
    EvsetAutomaton runs =
        algebra.rename(
            spans,
            0,
            0,
            Markers.open(WHOLE) | Markers.open(P),
            Markers.close(WHOLE) | Markers.close(P));
    EvsetAutomaton all = algebra.empty(Markers.both(WHOLE));
    for (int count = 1; !runs.isEmpty(); count++) {
      if (count >= blocks.min()) {
        all = algebra.union(all, algebra.project(runs, Markers.both(WHOLE)));
      }
      if (inRuns && count == blocks.min()) {
        all =
            algebra.union(
                all,
                algebra.project(
                    extended(algebra.join(runs, unbroken(later, next, near))),
                    Markers.both(WHOLE)));
      }
      runs =
          count == (inRuns ? blocks.min() : blocks.max())
              ? algebra.empty(0)
              : extended(algebra.join(algebra.join(runs, next), near));
    }
    return Relation.of(
        List.of(new Branch(all, List.of(new Branch.Variable(WHOLE)), List.of())), null, algebra);
  }

  /** Blocks with a further span in Q, as the longer blocks with that as their last. */
  private EvsetAutomaton extended(EvsetAutomaton rows) {
    EvsetAutomaton sooner =
        order("ends sooner", WHOLE, Q, (block, span) -> span.end() < block.end());
    long open = Markers.open(WHOLE);
    long close = Markers.close(WHOLE);
    return algebra.union(
        algebra.rename(
            algebra.join(rows, sooner), open, close, 0, 0, Markers.open(P), Markers.close(P)),
        algebra.rename(
            algebra.minus(rows, sooner), open, 0, 0, 0, Markers.open(P), Markers.close(P) | close));
  }

  /**
   * The pairs with no wide gap from one to the other. No span ends before an earlier one, so only
   * neighbours have to be compared.
   */
  private EvsetAutomaton unbroken(EvsetAutomaton later, EvsetAutomaton next, EvsetAutomaton near) {
    EvsetAutomaton gaps = algebra.minus(next, algebra.on(near, P, Algebra.DROPPED, Q));
    EvsetAutomaton afterGap = algebra.on(gaps, Algebra.DROPPED, Algebra.DROPPED, RESULT);
    EvsetAutomaton crossing =
        algebra.minus(
            algebra.join(algebra.join(later, SpanOrders.less(algebra, P, RESULT)), afterGap),
            SpanOrders.less(algebra, Q, RESULT));
    return algebra.minus(later, algebra.project(crossing, later.markers()));
  }
}
