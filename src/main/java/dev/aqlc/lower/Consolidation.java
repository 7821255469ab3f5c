package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Allen;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Lowers {@code consolidate on}: a row stays unless another row beats it. */
final class Consolidation {
  private final Operator.Consolidate operator;
  private final Algebra algebra;
  private final int target;

  Consolidation(Operator.Consolidate operator, Algebra algebra) {
    this.operator = operator;
    this.algebra = algebra;
    this.target = operator.target();
  }

  Relation apply(Relation input) {
    boolean ranksByText =
        operator.priority() >= 0
            && input.branches().stream()
                .anyMatch(branch -> branch.variable(operator.priority()) >= 0);
    if (!input.isExact() || ranksByText) {
      return new Relation(
          input.branches(), input.approximated() != null ? input.approximated() : operator.range());
    }
    List<Branch> rows = input.branches();
    Policy policy = operator.policy();
    if (policy != Policy.EXACT_MATCH) {
      rows = unbeaten(rows, this::beatenBySpan);
    }
    if (policy != Policy.CONTAINS_BUT_NOT_EQUAL && operator.width() > 1) {
      rows = unbeaten(rows, this::beatenInTie);
    }
    if (policy == Policy.LEFT_TO_RIGHT) {
      EvsetAutomaton chain =
          GreedyChain.of(
              rows.stream()
                  .filter(this::hasTarget)
                  .map(row -> targets(row, 0))
                  .reduce(algebra.empty(0), algebra::union),
              algebra);
      rows =
          rows.stream()
              .map(
                  row ->
                      hasTarget(row)
                          ? row.with(
                              algebra.join(
                                  row.automaton(), algebra.on(chain, row.variable(target))))
                          : row)
              .toList();
    }
    return new Relation(rows, null);
  }

  /** Drops from each branch what {@code losses} gives for it against any branch. */
  private List<Branch> unbeaten(
      List<Branch> rows, BiFunction<Branch, Branch, List<EvsetAutomaton>> losses) {
    List<Branch> result = new ArrayList<>();
    for (Branch row : rows) {
      EvsetAutomaton kept = row.automaton();
      for (Branch rival : rows) {
        for (EvsetAutomaton lost : losses.apply(row, rival)) {
          kept = algebra.minus(kept, lost);
        }
      }
      result.add(row.with(kept));
    }
    return result;
  }

  private List<EvsetAutomaton> beatenBySpan(Branch row, Branch rival) {
    if (!hasTarget(row) || !hasTarget(rival)) {
      return List.of();
    }
    int rank =
        operator.priority() < 0
            ? 0
            : rank(rival.slots().get(operator.priority()), row.slots().get(operator.priority()));
    Set<Allen> beats =
        switch (operator.policy()) {
          case NOT_CONTAINED_WITHIN -> EnumSet.of(Allen.DURING, Allen.STARTS, Allen.FINISHES);
          case LEFT_TO_RIGHT ->
              rank < 0
                  ? EnumSet.of(Allen.STARTS, Allen.STARTED_BY, Allen.EQUALS)
                  : EnumSet.of(Allen.STARTED_BY);
          default -> EnumSet.of(Allen.CONTAINS, Allen.STARTED_BY, Allen.FINISHED_BY);
        };
    if (rank > 0) {
      return List.of();
    }
    EvsetAutomaton pairs =
        algebra.join(
            algebra.join(targets(rival, 0), Allen.spanner(algebra, beats, 0, 1)), targets(row, 1));
    return List.of(algebra.on(pairs, -1, row.variable(target)));
  }

  /** Negative if the first priority is the better. Null is the worst. */
  private int rank(Branch.Slot first, Branch.Slot second) {
    if (first instanceof Branch.Constant a && second instanceof Branch.Constant b) {
      return Scalar.compare(a.value(), b.value()) * (operator.descending() ? -1 : 1);
    }
    return Boolean.compare(first == Branch.Blank.NULL, second == Branch.Blank.NULL);
  }

  /**
   * The rows for which the rival has the same target, agrees up to some column, and is less in that
   * one.
   */
  private List<EvsetAutomaton> beatenInTie(Branch row, Branch rival) {
    List<EvsetAutomaton> losses = new ArrayList<>();
    if (hasTarget(row) != hasTarget(rival)) {
      return losses;
    }
    int[] agreed = new int[rival.freeVariable()];
    Arrays.fill(agreed, -1);
    if (hasTarget(row)) {
      agreed[rival.variable(target)] = row.variable(target);
    }
    int spare = row.freeVariable();
    for (int c = 0; c < operator.width(); c++) {
      if (c != target && row.variable(c) >= 0 && rival.variable(c) >= 0) {
        agreed[rival.variable(c)] = spare;
        EvsetAutomaton less =
            SpanOrders.relation(
                algebra,
                "less",
                s -> Span.ORDER.compare(s.get(0), s.get(1)) < 0,
                spare,
                row.variable(c));
        losses.add(
            algebra.project(
                algebra.join(
                    algebra.join(algebra.on(rival.automaton(), agreed), less), row.automaton()),
                row.automaton().markers()));
        agreed[rival.variable(c)] = row.variable(c);
      } else if (c != target && !row.slots().get(c).equals(rival.slots().get(c))) {
        if (isLess(rival.slots().get(c), row.slots().get(c))) {
          losses.add(algebra.on(rival.automaton(), agreed));
        }
        break;
      }
    }
    return losses;
  }

  private static boolean isLess(Branch.Slot first, Branch.Slot second) {
    return (first instanceof Branch.Constant a && second instanceof Branch.Constant b)
        ? Scalar.compare(a.value(), b.value()) < 0
        : (first == Branch.Blank.NULL || second instanceof Branch.Variable);
  }

  private boolean hasTarget(Branch row) {
    return row.variable(target) >= 0;
  }

  private EvsetAutomaton targets(Branch row, int variable) {
    return algebra.on(
        row.automaton(),
        IntStream.range(0, row.freeVariable())
            .map(v -> v == row.variable(target) ? variable : -1)
            .toArray());
  }
}
