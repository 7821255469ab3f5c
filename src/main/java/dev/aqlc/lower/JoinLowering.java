package dev.aqlc.lower;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lowers one join. It applies each filter as soon as it can be decided, and drops each column once
 * no filter needs it.
 */
final class JoinLowering {
  private final Lowering lowering;
  private final Algebra algebra;
  private final FilterLowering filters;
  private final BitSet needed;
  private final List<Filter> pending = new ArrayList<>();

  JoinLowering(Lowering lowering, ExpressionLowering expressions, BitSet needed) {
    this.lowering = lowering;
    this.algebra = lowering.algebra();
    this.filters = expressions.filters;
    this.needed = needed;
  }

  Relation lower(Operator.Join join) {
    List<Branch.Slot> blank = Collections.nCopies(join.width(), Branch.Blank.NULL);
    pending.addAll(join.filters());
    List<Branch> rows = null;
    Approximation approximated = null;
    for (JoinStep step : JoinStep.order(join)) {
      Relation input =
          lowering.lower(
              step.input(), stillNeeded().get(step.offset(), step.offset() + step.input().width()));
      approximated = Approximation.first(approximated, input.approximated());
      List<Branch> added =
          select(
              input.branches().stream()
                  .map(branch -> branch.with(overlay(blank, step.offset(), branch.slots())))
                  .toList(),
              step.local());
      if (rows != null) {
        List<Branch> pairs = new ArrayList<>();
        for (Branch left : rows) {
          for (Branch right : added) {
            pairs.addAll(pair(left, right.shifted(left.freeVariable(), algebra), step));
          }
        }
        added = pairs;
      }
      rows = select(added, step.linking());
    }
    return Relation.of(Relation.blanked(requireNonNull(rows), needed), approximated, algebra);
  }

  /** Ties the sides together first where a filter allows it, which keeps their product small. */
  private List<Branch> pair(Branch left, Branch right, JoinStep step) {
    List<Branch.Slot> slots =
        overlay(
            left.slots(),
            step.offset(),
            right.slots().subList(step.offset(), step.offset() + step.input().width()));
    List<Branch.Guard> guards =
        Stream.concat(left.guards().stream(), right.guards().stream()).toList();
    EvsetAutomaton tied = right.automaton();
    for (Filter filter : step.linking()) {
      FilterLowering.Pairs pairs = filters.onOffsets(filter);
      if (pairs != null
          && filter instanceof Filter.Binary binary
          && binary.first() instanceof Scalar.Field a
          && binary.second() instanceof Scalar.Field b) {
        if (slots.get(a.column()) == Branch.Blank.NULL
            || slots.get(b.column()) == Branch.Blank.NULL) {
          return List.of();
        }
        if (slots.get(a.column()) instanceof Branch.Variable first
            && slots.get(b.column()) instanceof Branch.Variable second) {
          tied = algebra.join(tied, pairs.between(first.number(), second.number()));
          break;
        }
      }
    }
    return List.of(new Branch(algebra.join(left.automaton(), tied), slots, guards));
  }

  private List<Branch> select(List<Branch> branches, List<Filter> due) {
    List<Branch> rows = branches;
    for (Filter filter : due) {
      pending.removeIf(filter::equals);
      BitSet kept = stillNeeded();
      due.subList(due.indexOf(filter) + 1, due.size())
          .forEach(later -> kept.or(Scalar.columns(later.arguments())));
      rows =
          Relation.of(
                  Relation.blanked(
                      rows.stream()
                          .flatMap(branch -> filters.select(branch, filter, true).stream())
                          .toList(),
                      kept),
                  null,
                  algebra)
              .branches();
    }
    return rows;
  }

  private BitSet stillNeeded() {
    BitSet columns = (BitSet) needed.clone();
    pending.forEach(filter -> columns.or(Scalar.columns(filter.arguments())));
    return columns;
  }

  private static List<Branch.Slot> overlay(
      List<Branch.Slot> slots, int offset, List<Branch.Slot> part) {
    List<Branch.Slot> result = new ArrayList<>(slots);
    Collections.copy(result.subList(offset, offset + part.size()), part);
    return result;
  }
}
