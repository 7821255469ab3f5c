package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Finds the rows of an input that may join with a row: all that do, and few others. */
interface JoinIndex {
  void candidates(long[] row, IntConsumer visit);

  /** How to index the rows of one step. */
  interface Recipe {
    JoinIndex build(Rows input, Expressions expressions);
  }

  /** Uses a filter that compares this input with the earlier ones, an equality if there is one. */
  static Recipe recipe(JoinStep step) {
    BitSet own = step.columns();
    Comparator<Filter> equalityFirst =
        Comparator.comparing(
            filter ->
                !(filter instanceof Filter.Spans spans && spans.order() == Filter.Order.EQUALS));
    for (Filter filter : step.linking().stream().sorted(equalityFirst).toList()) {
      if (filter instanceof Filter.Binary binary
          && filter.kind() != Filter.Kind.GREATER
          && filter.arguments().stream().allMatch(Scalar::isRepeatable)) {
        boolean ownIsFirst = JoinStep.reads(List.of(binary.first()), own);
        Scalar key = ownIsFirst ? binary.first() : binary.second();
        Scalar probe = ownIsFirst ? binary.second() : binary.first();
        if (JoinStep.reads(List.of(key), own) && !Scalar.columns(List.of(probe)).intersects(own)) {
          return (input, expressions) -> {
            long[] keys = new long[input.size];
            Arrays.setAll(keys, r -> expressions.value(key, input.cells, r * input.width));
            return switch (filter.kind()) {
              case SAME_VALUE -> byValue(keys, probe, expressions);
              case SPANS ->
                  byOrder(((Filter.Spans) filter).order(), ownIsFirst, keys, probe, expressions);
              case FOLLOWS ->
                  byDistance((Filter.Follows) filter, ownIsFirst, keys, probe, expressions);
              case GREATER, FINDS, IS_NULL, IS_TRUE, NOT, JUNCTION -> everyRow(input);
            };
          };
        }
      }
    }
    return (input, expressions) -> everyRow(input);
  }

  private static JoinIndex everyRow(Rows input) {
    return (row, visit) -> IntStream.range(0, input.size).forEach(visit);
  }

  private static JoinIndex byValue(long[] keys, Scalar probe, Expressions expressions) {
    Map<Object, List<Integer>> rows = new HashMap<>();
    for (int r = 0; r < keys.length; r++) {
      Object key = expressions.object(keys[r]);
      if (key != null) {
        rows.computeIfAbsent(key, added -> new ArrayList<>()).add(r);
      }
    }
    return (row, visit) ->
        rows.getOrDefault(expressions.object(expressions.value(probe, row, 0)), List.of())
            .forEach(visit::accept);
  }

  private static JoinIndex byOrder(
      Filter.Order order, boolean ownIsFirst, long[] keys, Scalar probe, Expressions expressions) {
    SpanIndex index = new SpanIndex(keys, false);
    BiConsumer<Span, IntConsumer> search =
        switch (order) {
          case EQUALS -> (span, visit) -> index.within(span.begin(), span.begin(), visit);
          case OVERLAPS ->
              (span, visit) ->
                  index.reaching(/* begin= */ span.end(), /* end= */ span.begin(), visit);
          case CONTAINS ->
              ownIsFirst
                  ? (span, visit) -> index.reaching(span.begin(), span.end(), visit)
                  : (span, visit) -> index.within(span.begin(), span.end(), visit);
        };
    return (row, visit) -> {
      long span = expressions.value(probe, row, 0);
      if (span >= 0) {
        search.accept(Cells.toSpan(span), visit);
      }
    };
  }

  private static JoinIndex byDistance(
      Filter.Follows follows,
      boolean ownIsFirst,
      long[] keys,
      Scalar probe,
      Expressions expressions) {
    SpanIndex index = new SpanIndex(keys, ownIsFirst);
    return (row, visit) -> {
      long span = expressions.value(probe, row, 0);
      if (span < 0) {
        return;
      }
      CellPool.Placed text = expressions.pool.textOf(span);
      if (ownIsFirst) {
        int begin = Cells.begin(span);
        index.within(
            text.base() + reachBack(follows, begin - text.base(), text.subject()),
            begin - (long) follows.min(),
            visit);
      } else {
        int end = Cells.end(span);
        index.within(
            (long) end + follows.min(),
            text.base() + reach(follows, end - text.base(), text.subject()),
            visit);
      }
    };
  }

  /** The furthest offset that can follow {@code end}. */
  private static long reach(Filter.Follows follows, int end, Subject document) {
    if (!follows.inTokens() || follows.max() < 0) {
      return (long) end + follows.max();
    }
    long beyond = (long) document.tokens().endedBy(end) + follows.max();
    return beyond < document.tokens().size()
        ? Math.max(end, document.tokens().begin((int) beyond))
        : document.to;
  }

  /** The earliest offset that {@code begin} can follow. */
  private static long reachBack(Filter.Follows follows, int begin, Subject document) {
    if (!follows.inTokens() || follows.max() < 0) {
      return (long) begin - follows.max();
    }
    long beyond = document.tokens().beginningBefore(begin) - 1L - follows.max();
    return beyond >= 0 ? Math.min(begin, document.tokens().end((int) beyond)) : 0;
  }
}
