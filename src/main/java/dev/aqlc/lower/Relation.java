package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an operator in every document, as a union of branches with distinct shapes.
 *
 * @param approximated if set, the construct that is not regular; the branches then hold more rows
 *     than the operator gives, even where their guards hold
 */
public record Relation(List<Branch> branches, @Nullable Approximation approximated) {
  /** Whether the branches hold the operator's rows and no others. */
  public boolean isExact() {
    return approximated == null && branches.stream().allMatch(branch -> branch.guards().isEmpty());
  }

  /** The columns that hold a span in some row, in order. Nulls and constants need no variable. */
  public List<Integer> locatedColumns() {
    return branches.stream()
        .flatMap(
            branch ->
                IntStream.range(0, branch.slots().size())
                    .filter(c -> branch.variable(c) >= 0)
                    .boxed())
        .distinct()
        .sorted()
        .toList();
  }

  /** Normalises branches, and unites those of one shape. */
  static Relation of(List<Branch> branches, @Nullable Approximation approximated, Algebra algebra) {
    Map<List<Object>, Branch> byShape = new LinkedHashMap<>();
    for (Branch branch : branches) {
      if (!branch.automaton().isEmpty()) {
        Branch normal = branch.normalised(algebra);
        byShape.merge(
            List.of(normal.slots(), normal.guards()),
            normal,
            (a, b) -> a.with(algebra.union(a.automaton(), b.automaton())));
      }
    }
    return new Relation(List.copyOf(byShape.values()), approximated);
  }

  /** The same rows, now known only to include the operator's. */
  Relation approximatedBy(Approximation construct) {
    return new Relation(branches, Approximation.first(approximated, construct));
  }

  /**
   * The relation without unknown values, such that rows which differ in one still differ: each
   * becomes a constant that names it, and the spans that settle it become further columns.
   *
   * @throws Opaque if that is not enough, or if it could be a cell
   */
  public Relation withBases(List<Type> types) {
    List<Branch> wide = new ArrayList<>();
    for (Branch branch : branches) {
      List<Branch.Slot> slots = new ArrayList<>(branch.slots());
      for (int c = 0; c < slots.size(); c++) {
        if (slots.get(c) instanceof Branch.Unknown unknown) {
          if (unknown.several() || (c < types.size() && types.get(c) == Type.SPAN)) {
            throw new Opaque(unknown.origin());
          }
          slots.set(c, new Branch.Constant(unknown.origin()));
          slots.addAll(unknown.basis());
        }
      }
      wide.add(branch.with(slots));
    }
    return new Relation(wide, approximated);
  }

  /** With null columns added, up to a width. */
  public Relation padded(int width) {
    return new Relation(
        branches.stream()
            .map(
                branch ->
                    branch.with(
                        Stream.concat(
                                branch.slots().stream(), Stream.generate(() -> Branch.Blank.NULL))
                            .limit(width)
                            .toList()))
            .toList(),
        approximated);
  }

  /** The relation with the other columns blanked. */
  Relation keeping(BitSet columns, Algebra algebra) {
    return of(blanked(branches, columns), approximated, algebra);
  }

  static List<Branch> blanked(List<Branch> branches, BitSet kept) {
    return branches.stream()
        .map(
            branch ->
                new Branch(
                    branch.automaton(),
                    IntStream.range(0, branch.slots().size())
                        .mapToObj(c -> kept.get(c) ? branch.slots().get(c) : Branch.Blank.NULL)
                        .toList(),
                    branch.guards()))
        .toList();
  }

  /**
   * One automaton for all the branches, in which {@code variableOf} places each column that is not
   * null or constant, or drops it with -1. Rows that differ only in constants or guards get
   * different numbers from {@code tags}, which the automaton gives out at the end of the text.
   *
   * @param firstHidden where the guards' variables go, or -1 to ignore guards
   */
  public EvsetAutomaton flatten(
      IntUnaryOperator variableOf, int firstHidden, Numbering<Object> tags, Algebra algebra) {
    EvsetAutomaton all = algebra.empty(0);
    for (Branch branch : branches) {
      int[] variables = new int[branch.freeVariable()];
      Arrays.fill(variables, -1);
      IntStream.range(0, branch.slots().size())
          .filter(c -> branch.variable(c) >= 0)
          .forEach(c -> variables[branch.variable(c)] = variableOf.applyAsInt(c));
      List<Branch.Guard> guards = firstHidden < 0 ? List.of() : branch.guards();
      for (int g = 0; g < guards.size(); g++) {
        variables[guards.get(g).first()] = firstHidden + 2 * g;
        variables[guards.get(g).second()] = firstHidden + 2 * g + 1;
      }
      EvsetAutomaton rows = algebra.on(branch.automaton(), variables);
      long tag =
          tags.number(
              List.of(
                  branch.slots().stream()
                      .map(slot -> slot instanceof Branch.Constant ? slot : Branch.Blank.NULL)
                      .toList(),
                  guards.stream().map(Branch.Guard::equal).toList()));
      if (tag >= 1 << 14) {
        throw new Budget.Exceeded("its rows have too many combinations of constants");
      }
      all =
          algebra.union(
              all,
              tag == 0
                  ? rows
                  : algebra.join(rows, algebra.anyText(0, tag << (2 * Markers.MAX_VARIABLES))));
    }
    return all;
  }
}
