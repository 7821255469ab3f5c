package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.collect.Numbering;
import dev.aqlc.lower.Approximation;
import dev.aqlc.lower.Branch;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a view, or of each operand of a union, as automata that give each column the same
 * variable.
 */
final class ViewAutomata {
  private final List<Relation> relations;
  private final List<Type> types;
  private final List<Integer> located;
  private final List<EvsetAutomaton> pieces;
  private final long textMarkers;

  /** The spans that settle an unknown value become text columns after the view's own. */
  ViewAutomata(List<Relation> operands, Algebra algebra, List<Type> declared) {
    List<Relation> wide = operands.stream().map(relation -> relation.withBases(declared)).toList();
    int width =
        wide.stream()
            .flatMap(relation -> relation.branches().stream())
            .mapToInt(branch -> branch.slots().size())
            .max()
            .orElse(declared.size());
    relations = wide.stream().map(relation -> relation.padded(width)).toList();
    types =
        Stream.concat(declared.stream(), Stream.generate(() -> Type.TEXT)).limit(width).toList();
    located =
        relations.stream()
            .flatMap(relation -> relation.locatedColumns().stream())
            .distinct()
            .sorted()
            .toList();
    Numbering<Object> tags = new Numbering<>();
    pieces =
        relations.stream()
            .map(relation -> relation.flatten(this::variable, -1, tags, algebra))
            .toList();
    textMarkers =
        located.stream()
            .filter(column -> types.get(column).isText())
            .mapToLong(column -> Markers.both(variable(column)))
            .sum();
  }

  List<EvsetAutomaton> pieces() {
    return pieces;
  }

  /** A column's variable, or -1 if it never holds a span. */
  int variable(int column) {
    return located.indexOf(column);
  }

  boolean isExact() {
    return relations.stream().allMatch(Relation::isExact);
  }

  /** Whether a path to a goal is a counterexample to the view, and not only to one operand. */
  boolean isWholeAndExact() {
    return pieces.size() == 1 && isExact();
  }

  /**
   * Whether a text column is stood for by the span that it copies, which is stricter than its text.
   */
  boolean copiesText() {
    return textMarkers != 0;
  }

  /** Rows of two shapes, cut down to their span columns. */
  record Alike(EvsetAutomaton first, EvsetAutomaton second) {}

  /**
   * The pairs of shapes whose rows can be equal in every column that is not a span. Different
   * shapes can: a constant equals a copy of its text. So can different rows of one shape, whose
   * copies are of different spans; those are taken to be equal always.
   */
  List<Alike> alikeButForSpans(Algebra algebra) {
    List<Branch> shapes =
        relations.stream().flatMap(relation -> relation.branches().stream()).toList();
    List<Alike> pairs = new ArrayList<>();
    for (int i = 0; i < shapes.size(); i++) {
      for (Branch other : shapes.subList(i, shapes.size())) {
        Branch shape = shapes.get(i);
        algebra.budget().spendParts(1);
        if (IntStream.range(0, types.size())
            .allMatch(c -> canEqual(shape.slots().get(c), other.slots().get(c)))) {
          pairs.add(new Alike(spansOf(shape, other, algebra), spansOf(other, shape, algebra)));
        }
      }
    }
    return pairs;
  }

  private static boolean canEqual(Branch.Slot first, Branch.Slot second) {
    return (first instanceof Branch.Variable || second instanceof Branch.Variable)
        ? (first != Branch.Blank.NULL && second != Branch.Blank.NULL)
        : first.equals(second);
  }

  /**
   * The span columns of those rows of a shape whose copies have the text of the other shape's
   * constants.
   */
  private EvsetAutomaton spansOf(Branch shape, Branch other, Algebra algebra) {
    EvsetAutomaton rows = shape.automaton();
    int[] variables = new int[shape.freeVariable()];
    Arrays.fill(variables, -1);
    for (int c = 0; c < types.size(); c++) {
      if (shape.variable(c) >= 0 && other.slots().get(c) instanceof Branch.Constant constant) {
        rows =
            algebra.join(
                rows,
                algebra.within(
                    algebra.word(algebra.alphabet().spell(constant.value().toString())),
                    shape.variable(c)));
      } else if (shape.variable(c) >= 0 && !types.get(c).isText()) {
        variables[shape.variable(c)] = variable(c);
      }
    }
    return algebra.on(rows, variables);
  }

  /** The pieces, less the rows that no text could take past their guards. */
  List<EvsetAutomaton> piecesWhoseGuardsCanHold(Algebra algebra) {
    if (relations.stream()
        .allMatch(
            relation ->
                relation.branches().stream().allMatch(branch -> branch.guards().isEmpty()))) {
      return pieces;
    }
    return relations.stream()
        .map(
            relation ->
                new Relation(
                        relation.branches().stream()
                            .map(branch -> branch.narrowedByGuards(algebra))
                            .toList(),
                        null)
                    .flatten(this::variable, -1, new Numbering<>(), algebra))
        .toList();
  }

  /** See {@link Relation#approximated}. */
  @Nullable Approximation approximated() {
    return relations.stream()
        .map(Relation::approximated)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The values that a column can hold in some document. */
  Language values(int column, Algebra algebra) {
    int variable = variable(column);
    return new Language(
        pieces.stream()
            .filter(rows -> variable >= 0)
            .map(rows -> algebra.values(algebra.wellFormed(rows, Markers.both(variable)), variable))
            .reduce(algebra.empty(0), algebra::union),
        algebra.alphabet());
  }
}
