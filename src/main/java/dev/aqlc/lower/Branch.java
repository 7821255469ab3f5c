package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.nfa.Markers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a relation that have one shape: the same nulls and constants, and spans elsewhere.
 * Its automaton is therefore functional.
 *
 * @param guards the string selections that a row has yet to pass; automata cannot decide them
 */
public record Branch(EvsetAutomaton automaton, List<Branch.Slot> slots, List<Branch.Guard> guards) {
  /** What a column holds in every row of a branch. */
  public sealed interface Slot {}

  /** The span of a variable or, in a text column, its text. */
  public record Variable(int number) implements Slot {}

  public record Constant(Object value) implements Slot {}

  /**
   * Any value, or null. It stands only in an approximated relation.
   *
   * @param basis slots that settle it, within one document
   * @param several whether it can take several values all the same
   */
  public record Unknown(Approximation origin, List<Slot> basis, boolean several) implements Slot {
    static Unknown of(Approximation origin, List<Slot> basis) {
      return basis.stream().anyMatch(slot -> slot instanceof Unknown unknown && unknown.several())
          ? any(origin)
          : new Unknown(origin, basis, false);
    }

    static Unknown any(Approximation origin) {
      return new Unknown(origin, List.of(), true);
    }
  }

  /** Null, or a column that nothing reads. */
  public enum Blank implements Slot {
    NULL
  }

  /** The texts of two variables have to be equal, or have to differ. */
  public record Guard(int first, int second, boolean equal) {}

  Branch with(EvsetAutomaton other) {
    return new Branch(other, slots, guards);
  }

  Branch with(List<Slot> others) {
    return new Branch(automaton, others, guards);
  }

  /** One row in every document, with no span in it. */
  static Branch everywhere(List<Slot> slots, Algebra algebra) {
    return new Branch(algebra.anyText(0, 0), slots, List.of());
  }

  static Slot slotOf(@Nullable Object constant) {
    return constant == null ? Blank.NULL : new Constant(constant);
  }

  /** The lowest variable above all those in use. */
  public int freeVariable() {
    return (65 - Long.numberOfLeadingZeros(automaton.markers())) / 2;
  }

  /** The variable in a column, or -1. */
  public int variable(int column) {
    return slots.get(column) instanceof Variable variable ? variable.number() : -1;
  }

  /**
   * Drops rows that cannot pass the guards, whatever the text. A span can equal another only if it
   * holds one of the other's values, and two spans with one and the same value never differ.
   */
  public Branch narrowedByGuards(Algebra algebra) {
    EvsetAutomaton rows = automaton;
    for (Guard guard : guards) {
      EvsetAutomaton first = algebra.values(rows, guard.first());
      EvsetAutomaton second = algebra.values(rows, guard.second());
      if (guard.equal()) {
        rows =
            algebra.join(
                algebra.join(rows, algebra.within(second, guard.first())),
                algebra.within(first, guard.second()));
      } else if (new Language(algebra.union(first, second), algebra.alphabet())
          .onlyMember()
          .isPresent()) {
        rows = algebra.empty(rows.markers());
      }
    }
    return with(rows);
  }

  /**
   * Gives each span column a variable of its own, in order; then the guards'; and projects away the
   * rest.
   */
  Branch normalised(Algebra algebra) {
    long[] images = new long[2 * freeVariable()];
    int[] count = {0};
    IntUnaryOperator fresh =
        variable -> {
          images[2 * variable] |= Markers.open(Budget.requireVariable(count[0]));
          images[2 * variable + 1] |= Markers.close(count[0]);
          return count[0]++;
        };
    return renumbered(fresh, () -> algebra.rename(automaton, images));
  }

  /** Moves every variable up, out of the way of another branch's. */
  Branch shifted(int by, Algebra algebra) {
    return renumbered(
        variable -> variable + by,
        () -> algebra.on(automaton, IntStream.range(by, by + freeVariable()).toArray()));
  }

  private Branch renumbered(IntUnaryOperator renumber, Supplier<EvsetAutomaton> renamed) {
    List<Slot> newSlots = renumbered(slots, renumber);
    List<Guard> newGuards = new ArrayList<>();
    guards.forEach(
        guard ->
            newGuards.add(
                new Guard(
                    renumber.applyAsInt(guard.first()),
                    renumber.applyAsInt(guard.second()),
                    guard.equal())));
    return new Branch(renamed.get(), newSlots, newGuards);
  }

  private static List<Slot> renumbered(List<Slot> slots, IntUnaryOperator renumber) {
    List<Slot> result = new ArrayList<>();
    for (Slot slot : slots) {
      result.add(
          slot instanceof Variable variable
              ? new Variable(renumber.applyAsInt(variable.number()))
              : slot instanceof Unknown unknown
                  ? new Unknown(
                      unknown.origin(), renumbered(unknown.basis(), renumber), unknown.several())
                  : slot);
    }
    return result;
  }
}
