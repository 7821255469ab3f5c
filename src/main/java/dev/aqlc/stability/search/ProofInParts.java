package dev.aqlc.stability.search;

import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Proves that a view which is not regular keeps its rows under some edits.
 *
 * <p>An operator <em>keeps its rows</em> if each of its cells is either exactly the edited span or
 * clear of it, and its rows after the edit are those before, moved along. A <em>frozen</em> column,
 * whose text something reads, has to be clear of the edit. An operator with only string selections
 * in the way is searched with the compared spans as further frozen columns. Any other has to be
 * blind to the edit, with inputs that keep their rows.
 */
final class ProofInParts {
  private final ColumnEdits edits;
  private final Lowering lowering;
  private final Consumer<Witness> suspect;
  private final IdentityHashMap<Operator, Map<BitSet, Boolean>> known = new IdentityHashMap<>();

  /** An edit that breaks a part may not break the view, so it is only handed to {@code suspect}. */
  ProofInParts(ColumnEdits edits, Lowering lowering, Consumer<Witness> suspect) {
    this.edits = edits;
    this.lowering = lowering;
    this.suspect = suspect;
  }

  boolean keepsRows(Operator operator) {
    return keepsRows(operator, new BitSet());
  }

  private boolean keepsRows(Operator operator, BitSet frozenAbove) {
    BitSet frozen = (BitSet) frozenAbove.clone();
    List<Type> types = operator.types();
    IntStream.range(0, types.size()).filter(c -> types.get(c).isText()).forEach(frozen::set);
    Map<BitSet, Boolean> results = known.computeIfAbsent(operator, key -> new HashMap<>());
    Boolean result = results.get(frozen);
    if (result == null) {
      Relation relation = lowering.lower(operator);
      result =
          (relation.approximated() == null && search(relation, frozen))
              || (!relation.isExact() && isBlind(operator, frozen));
      results.put(frozen, result);
    }
    return result;
  }

  private boolean search(Relation relation, BitSet frozen) {
    List<Integer> located = relation.locatedColumns();
    EvsetAutomaton rows =
        relation.flatten(located::indexOf, located.size(), new Numbering<>(), lowering.algebra());
    long free =
        IntStream.range(0, located.size())
            .filter(v -> !frozen.get(located.get(v)))
            .mapToLong(Markers::open)
            .sum();
    Optional<Witness> found =
        edits
            .collision(rows, new CollisionSearch.Rule(Markers.OPENS & ~free, 0, Markers.OPENS))
            .or(() -> edits.changedRow(rows, false));
    found.ifPresent(suspect);
    return found.isEmpty();
  }

  private boolean isBlind(Operator operator, BitSet frozen) {
    return switch (operator.kind()) {
      case PROJECT -> isBlind((Operator.Project) operator, frozen);
      case JOIN -> isBlind((Operator.Join) operator, frozen);
      case VIEW, UNION, MINUS ->
          operator.inputs().stream().allMatch(input -> keepsRows(input, frozen));
      case DOCUMENT, SCAN, EXTRACT, CONSOLIDATE -> false;
    };
  }

  private boolean isBlind(Operator.Project project, BitSet frozen) {
    BitSet read = new BitSet();
    return IntStream.range(0, project.width())
            .allMatch(c -> reads(project.columns().get(c), frozen.get(c), read))
        && keepsRows(project.input(), read);
  }

  private boolean isBlind(Operator.Join join, BitSet frozen) {
    BitSet read = (BitSet) frozen.clone();
    return join.filters().stream().allMatch(filter -> isBlind(filter, read))
        && JoinStep.order(join).stream()
            .allMatch(
                step ->
                    keepsRows(
                        step.input(),
                        read.get(step.offset(), step.offset() + step.input().width())));
  }

  /** Whether a filter gives the same after the edit, once the columns that it adds are frozen. */
  private static boolean isBlind(Filter filter, BitSet frozen) {
    return switch (filter.kind()) {
      case NOT -> isBlind(((Filter.Not) filter).operand(), frozen);
      case JUNCTION ->
          ((Filter.Junction) filter)
              .operands().stream().allMatch(operand -> isBlind(operand, frozen));
      case FOLLOWS -> false;
      case SPANS ->
          ((Filter.Spans) filter).order() == Filter.Order.EQUALS && passesOn(filter, frozen);
      case FINDS -> reads(((Filter.Finds) filter).value(), true, frozen);
      case SAME_VALUE, IS_NULL, IS_TRUE -> passesOn(filter, frozen);
    };
  }

  private static boolean passesOn(Filter filter, BitSet frozen) {
    return filter.arguments().stream().allMatch(scalar -> reads(scalar, false, frozen));
  }

  /**
   * Whether a scalar only passes on a column or its text. Freezes the column if its text matters.
   */
  private static boolean reads(Scalar scalar, boolean asText, BitSet frozen) {
    if (scalar instanceof Scalar.Field field && asText) {
      frozen.set(field.column());
    }
    return switch (scalar.kind()) {
      case FIELD, CONSTANT -> true;
      case TEXT -> reads(((Scalar.Text) scalar).span(), true, frozen);
      case CALL -> false;
    };
  }
}
