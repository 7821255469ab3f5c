package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Allen;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Lowers {@code consolidate on}: a row stays unless a <em>rival</em> beats it.
 *
 * <p>Take the targets A = 0..5, B = 0..3, C = 4..8 and D = 6..7 in one document:
 *
 * <pre>
 * policy               a rival beats a row if it   beaten   the chain skips   left
 * ContainedWithin      encloses it                 B, D                       A, C
 * NotContainedWithin   lies inside it              A, C                       B, D
 * LeftToRight          begins with it, is longer   B        C                 A, D
 * </pre>
 *
 * <p>The beaten rows are a join of rivals, Allen relations and rows, with the rival projected away;
 * they are then subtracted. Rows with one target <em>tie</em>, and the least beats the others,
 * except under ContainsButNotEqual; under RetainLast the greatest does, and under OverlapOrdered
 * each beats the others.
 *
 * <p>Right because beating is a strict order: whatever a beaten rival beats is also beaten by one
 * that stays, so all can be subtracted at once. (Under OverlapOrdered a beaten rival counts by
 * definition.) Overlapping is no such order. C overlaps D, but is itself dropped for A, so D stays.
 * That part of LeftToRight is left to {@link GreedyChain}.
 *
 * <p>Costs a projection, which determinises, for each pair of branches, and for ties one more for
 * each span column. Where automata cannot tell who wins, every row is kept and the result is marked
 * as approximate.
 */
final class Consolidation {
  /** The variables in which two targets are compared. */
  private static final int RIVAL = 0;

  private static final int ROW = 1;

  private final Operator.Consolidate operator;
  private final Algebra algebra;
  private final int target;

  Consolidation(Operator.Consolidate operator, Algebra algebra) {
    this.operator = operator;
    this.algebra = algebra;
    this.target = operator.target();
  }

  /** {@code mayRepeat} says whether the input can list a row twice. */
  Relation apply(Relation input, BooleanSupplier mayRepeat) {
    boolean ranksByText =
        operator.priority() >= 0
            && input.branches().stream()
                .anyMatch(branch -> branch.variable(operator.priority()) >= 0);
    if (!input.isExact() || ranksByText) {
      return input.approximatedBy(new Approximation(Approximation.TEXTS, operator.range()));
    }
    Policy policy = operator.policy();
    if (policy == Policy.OVERLAP_ORDERED && mayRepeat.getAsBoolean()) {
      return input.approximatedBy(
          new Approximation("'OverlapOrdered' on rows that may be listed twice", operator.range()));
    }
    List<Branch> rows = input.branches();
    if (policy != Policy.EXACT_MATCH) {
      rows = unbeaten(rows, this::beatenBySpan);
    }
    if (policy != Policy.CONTAINS_BUT_NOT_EQUAL && operator.width() > 1) {
      rows =
          unbeaten(
              rows,
              (row, rival) -> {
                List<EvsetAutomaton> losses = beatenInTie(row, rival, policy == Policy.RETAIN_LAST);
                if (policy == Policy.OVERLAP_ORDERED && hasTarget(row)) {
                  losses.addAll(beatenInTie(row, rival, true));
                }
                return losses;
              });
    }
    return new Relation(policy == Policy.LEFT_TO_RIGHT ? inChain(rows) : rows, null);
  }

  /** Keeps the rows whose target is null, or is in the greedy chain of all the targets. */
  private List<Branch> inChain(List<Branch> rows) {
    EvsetAutomaton chain =
        GreedyChain.of(
            rows.stream()
                .filter(this::hasTarget)
                .map(row -> targets(row, 0))
                .reduce(algebra.empty(0), algebra::union),
            algebra);
    return rows.stream()
        .map(
            row ->
                hasTarget(row)
                    ? row.with(
                        algebra.join(row.automaton(), algebra.on(chain, row.variable(target))))
                    : row)
        .toList();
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

  /** The targets of {@code row}, in its own variable, that some target of the rival beats. */
  private List<EvsetAutomaton> beatenBySpan(Branch row, Branch rival) {
    if (!hasTarget(row) || !hasTarget(rival)) {
      // A null target is the least, and beaten only where just one row is retained.
      boolean beaten =
          hasTarget(row) != hasTarget(rival)
              && operator.policy() == (hasTarget(row) ? Policy.RETAIN_FIRST : Policy.RETAIN_LAST);
      return beaten ? List.of(algebra.project(rival.automaton(), 0)) : List.of();
    }
    int rank =
        operator.priority() < 0
            ? 0
            : rank(rival.slots().get(operator.priority()), row.slots().get(operator.priority()));
    if (rank > 0) {
      return List.of();
    }
    EvsetAutomaton pairs =
        algebra.join(
            algebra.join(
                targets(rival, RIVAL), Allen.spanner(algebra, beats(rank < 0), RIVAL, ROW)),
            targets(row, ROW));
    return List.of(algebra.on(pairs, Algebra.DROPPED, row.variable(target)));
  }

  /** How a rival's target has to lie to a row's to beat it, if its priority is no worse. */
  private Set<Allen> beats(boolean betterPriority) {
    return switch (operator.policy()) {
      case CONTAINED_WITHIN, CONTAINS_BUT_NOT_EQUAL ->
          EnumSet.of(Allen.CONTAINS, Allen.STARTED_BY, Allen.FINISHED_BY);
      case NOT_CONTAINED_WITHIN -> EnumSet.of(Allen.DURING, Allen.STARTS, Allen.FINISHES);
      case LEFT_TO_RIGHT ->
          betterPriority
              ? EnumSet.of(Allen.STARTS, Allen.STARTED_BY, Allen.EQUALS)
              : EnumSet.of(Allen.STARTED_BY);
      case OVERLAP_ORDERED ->
          EnumSet.of(
              Allen.MEETS,
              Allen.OVERHANGS,
              Allen.CONTAINS,
              Allen.STARTS,
              Allen.STARTED_BY,
              Allen.FINISHED_BY);
      case RETAIN_FIRST ->
          EnumSet.of(
              Allen.PRECEDES,
              Allen.MEETS,
              Allen.OVERHANGS,
              Allen.CONTAINS,
              Allen.STARTS,
              Allen.FINISHED_BY);
      case RETAIN_LAST ->
          EnumSet.of(
              Allen.PRECEDED_BY,
              Allen.MET_BY,
              Allen.OVERHUNG_BY,
              Allen.DURING,
              Allen.STARTED_BY,
              Allen.FINISHES);
      case EXACT_MATCH -> EnumSet.noneOf(Allen.class);
    };
  }

  /** Negative if the first priority is the better. Null is the worst. */
  private int rank(Branch.Slot first, Branch.Slot second) {
    if (first instanceof Branch.Constant a && second instanceof Branch.Constant b) {
      return Values.compare(a.value(), b.value()) * (operator.descending() ? -1 : 1);
    }
    return Boolean.compare(first == Branch.Blank.NULL, second == Branch.Blank.NULL);
  }

  /**
   * The rows for which the rival has the same target, agrees up to some column, and is less in that
   * one, or else {@code greater}.
   */
  private List<EvsetAutomaton> beatenInTie(Branch row, Branch rival, boolean greater) {
    List<EvsetAutomaton> losses = new ArrayList<>();
    if (hasTarget(row) != hasTarget(rival)) {
      return losses;
    }
    // Renames each variable of the rival to the row's that it has to equal. It grows by a column a
    // turn.
    int[] agreed = new int[rival.freeVariable()];
    Arrays.fill(agreed, Algebra.DROPPED);
    if (hasTarget(row)) {
      agreed[rival.variable(target)] = row.variable(target);
    }
    int spare = row.freeVariable();
    for (int c = 0; c < operator.width(); c++) {
      if (c != target && row.variable(c) >= 0 && rival.variable(c) >= 0) {
        agreed[rival.variable(c)] = spare;
        EvsetAutomaton less =
            greater
                ? SpanOrders.less(algebra, row.variable(c), spare)
                : SpanOrders.less(algebra, spare, row.variable(c));
        losses.add(
            algebra.project(
                algebra.join(
                    algebra.join(algebra.on(rival.automaton(), agreed), less), row.automaton()),
                row.automaton().markers()));
        agreed[rival.variable(c)] = row.variable(c);
      } else if (c != target && !row.slots().get(c).equals(rival.slots().get(c))) {
        // The branches differ here whatever their spans are, so no later column counts.
        if (isLess(rival.slots().get(c), row.slots().get(c)) != greater) {
          losses.add(algebra.on(rival.automaton(), agreed));
        }
        break;
      }
    }
    return losses;
  }

  /** For slots that differ: null comes before constants, and those before spans. */
  private static boolean isLess(Branch.Slot first, Branch.Slot second) {
    return (first instanceof Branch.Constant a && second instanceof Branch.Constant b)
        ? Values.compare(a.value(), b.value()) < 0
        : (first == Branch.Blank.NULL || second instanceof Branch.Variable);
  }

  private boolean hasTarget(Branch row) {
    return row.variable(target) >= 0;
  }

  /** The targets of a branch alone, in the given variable. */
  private EvsetAutomaton targets(Branch row, int variable) {
    return algebra.on(
        row.automaton(),
        IntStream.range(0, row.freeVariable())
            .map(v -> v == row.variable(target) ? variable : Algebra.DROPPED)
            .toArray());
  }
}
