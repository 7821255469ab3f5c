package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.collect.Numbering;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a view, or of each operand of a union, as automata that give each column the same
 * variable.
 */
final class ViewAutomata {
  private final List<Relation> relations;
  private final List<Integer> located;
  private final List<EvsetAutomaton> pieces;
  private final long textMarkers;

  ViewAutomata(List<Relation> relations, Algebra algebra, List<Type> types) {
    this.relations = relations;
    located =
        relations.stream()
            .flatMap(relation -> relation.branches().stream())
            .flatMap(
                branch ->
                    IntStream.range(0, branch.slots().size())
                        .filter(c -> branch.variable(c) >= 0)
                        .boxed())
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

  /**
   * Whether a text column is stood for by the span that it copies, which is stricter than its text.
   */
  boolean copiesText() {
    return textMarkers != 0;
  }

  /**
   * The pieces without the spans that text columns copy, since different spans can have one text.
   */
  List<EvsetAutomaton> piecesWithoutTexts(Algebra algebra) {
    return pieces.stream().map(rows -> algebra.project(rows, ~textMarkers)).toList();
  }

  /** See {@link Relation#approximated}. */
  @Nullable SourceRange approximated() {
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
