package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Allen;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds out whether an operator's list can hold a row twice. If it cannot, the list is its set, and
 * whatever counts its rows can be lowered.
 *
 * <p>Duplicates arise in three places: an extractor with two matches that give one row, a
 * projection that drops what tells two rows apart, and a union whose operands share a row. The last
 * two are questions of emptiness. Every doubt counts as "it can".
 */
final class Duplicates {
  private final Lowering lowering;
  private final Algebra algebra;
  private final IdentityHashMap<Operator, Boolean> known = new IdentityHashMap<>();

  Duplicates(Lowering lowering) {
    this.lowering = lowering;
    this.algebra = lowering.algebra();
  }

  boolean arePossible(Operator operator) {
    Boolean result = known.get(operator);
    if (result == null) {
      result =
          switch (operator.kind()) {
            case DOCUMENT -> false;
            case SCAN -> !((Operator.Scan) operator).extractor().neverRepeats();
            case EXTRACT ->
                !((Operator.Extract) operator).extractor().neverRepeats() || inInputs(operator);
            case JOIN, VIEW, ORDER, LIMIT -> inInputs(operator);
            case MINUS -> arePossible(operator.inputs().get(0));
            case CONSOLIDATE ->
                ((Operator.Consolidate) operator).policy() == Policy.CONTAINS_BUT_NOT_EQUAL
                    && inInputs(operator);
            case PROJECT -> inInputs(operator) || canMerge((Operator.Project) operator);
            case UNION -> inInputs(operator) || canShare(operator.inputs());
            case TABLE ->
                ((Operator.Table) operator).missing() != null
                    || Set.copyOf(((Operator.Table) operator).rows()).size()
                        < ((Operator.Table) operator).rows().size();
            case BLOCKS -> inInputs(operator) || canNest(lowering.lower(operator.inputs().get(0)));
            case EXTERNAL, TABLE_CALL, DETAG, SPLIT, GROUP -> true;
          };
      known.put(operator, result);
    }
    return result;
  }

  private boolean inInputs(Operator operator) {
    return operator.inputs().stream().anyMatch(this::arePossible);
  }

  /**
   * Whether two rows of the input can agree on the projected spans. Constants are not relied on.
   */
  private boolean canMerge(Operator.Project project) {
    Operator input = project.input();
    BitSet kept =
        Scalar.columns(project.columns().stream().filter(Scalar.Field.class::isInstance).toList());
    if (kept.cardinality() == input.width()) {
      return false;
    }
    Relation wide =
        lowering.lower(
            new Operator.Project(
                input,
                Stream.concat(
                        project.columns().stream(),
                        Operator.Project.of(
                            input, IntStream.range(0, input.width()), project.range())
                            .columns()
                            .stream())
                    .toList(),
                project.range()));
    if (wide.approximated() != null) {
      return true;
    }
    List<Integer> located = wide.locatedColumns();
    EvsetAutomaton rows = wide.flatten(located::indexOf, -1, new Numbering<>(), algebra);
    long key =
        IntStream.range(0, located.size())
            .filter(v -> located.get(v) < project.width())
            .mapToLong(Markers::both)
            .sum();
    return !algebra.keyViolations(rows, key, rows.markers() & ~key).isEmpty();
  }

  private boolean canShare(List<Operator> operands) {
    Map<List<Branch.Slot>, EvsetAutomaton> seen = new HashMap<>();
    for (Operator operand : operands) {
      Relation relation = lowering.lower(operand);
      if (!relation.isExact()) {
        return true;
      }
      for (Branch branch : relation.branches()) {
        EvsetAutomaton before = seen.get(branch.slots());
        if (before != null && algebra.intersect(before, branch.automaton())) {
          return true;
        }
        seen.merge(branch.slots(), branch.automaton(), algebra::union);
      }
    }
    return false;
  }

  /**
   * Whether one span can contain another. If none does, no two runs of spans have the same ends.
   */
  private boolean canNest(Relation spans) {
    if (!spans.isExact()) {
      return true;
    }
    EvsetAutomaton all =
        spans.branches().stream()
            .filter(branch -> branch.variable(0) >= 0)
            .map(Branch::automaton)
            .reduce(algebra.empty(Markers.both(0)), algebra::union);
    return algebra.intersect(
        algebra.join(
            all,
            Allen.spanner(
                algebra, EnumSet.of(Allen.CONTAINS, Allen.STARTED_BY, Allen.FINISHED_BY), 0, 1)),
        algebra.on(all, 1));
  }
}
