package dev.aqlc.automata;

import dev.aqlc.plan.Span;
import java.util.EnumSet;
import java.util.Set;

/**
 * Allen's thirteen relations, extended to spans that may be empty, in the order of the paper's
 * Table 1.
 */
public enum Allen {
  PRECEDES,
  PRECEDED_BY,
  MEETS,
  MET_BY,
  OVERHANGS,
  OVERHUNG_BY,
  DURING,
  CONTAINS,
  STARTS,
  STARTED_BY,
  FINISHES,
  FINISHED_BY,
  EQUALS;

  /** Relations 5 to 13: X overlaps Y. An empty span overlaps a span that it touches. */
  public static Set<Allen> overlapping() {
    return EnumSet.range(OVERHANGS, EQUALS);
  }

  /** Relations 5 to 12: X overlaps Y, but is not equal to it. */
  public static Set<Allen> overlappingUnequal() {
    return EnumSet.range(OVERHANGS, FINISHED_BY);
  }

  /** The one relation that holds between x and y. */
  public static Allen between(Span x, Span y) {
    if (x.equals(y)) {
      return EQUALS;
    }
    if (x.begin() == y.begin()) {
      return x.end() < y.end() ? STARTS : STARTED_BY;
    }
    if (x.end() == y.end()) {
      return x.begin() > y.begin() ? FINISHES : FINISHED_BY;
    }
    if (x.end() <= y.begin()) {
      return x.end() < y.begin() ? PRECEDES : MEETS;
    }
    if (y.end() <= x.begin()) {
      return y.end() < x.begin() ? PRECEDED_BY : MET_BY;
    }
    if (x.begin() < y.begin()) {
      return x.end() < y.end() ? OVERHANGS : CONTAINS;
    }
    return x.end() < y.end() ? DURING : OVERHUNG_BY;
  }

  /** The paper's spanner for a disjunction of relations between variables x and y. */
  public static EvsetAutomaton spanner(Algebra algebra, Set<Allen> relations, int x, int y) {
    return SpanOrders.relation(
        algebra,
        Set.copyOf(relations),
        spans -> relations.contains(between(spans.get(0), spans.get(1))),
        x,
        y);
  }
}
