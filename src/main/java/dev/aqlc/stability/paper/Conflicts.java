package dev.aqlc.stability.paper;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Allen;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.lower.Extractors;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The paper's overlap spanners for one extraction formula, read with all matches. Each is tested
 * for emptiness.
 *
 * <p>For {@code (\d+)0}, two spans in "100" are 0..1 and 0..2, which is Case I. The second also
 * covers 1..2, which is the <em>context</em> "0" of the first match, and that is Case IV.
 *
 * <p>Each test has the same form: the <em>candidates</em>, which are all spans that overlap one of
 * the variable's, are intersected with the spans of something else. The two are separate runs on
 * one document, so they may come from different matches. The candidates keep the variable's own
 * span beside them, since projecting it away would determinise; an intersection costs only pairs of
 * states.
 */
final class Conflicts {
  private final Formula formula;
  private final Algebra algebra;
  private final EvsetAutomaton rows;
  private final Map<Object, EvsetAutomaton> spans = new HashMap<>();
  final Contextualised contextualised;

  Conflicts(Formula formula, Algebra algebra) {
    this.formula = formula;
    this.algebra = algebra;
    contextualised = Contextualised.of(formula, algebra.budget());
    rows = Extractors.lower(formula.with(Formula.Mode.ALL_MATCHES), algebra);
  }

  /** Every span, as variable 0, that overlaps a span of the variable. */
  EvsetAutomaton overlapping(int variable) {
    EvsetAutomaton own = spansOf(variable);
    return spans.computeIfAbsent(List.of(variable), key -> related(own, Allen.overlapping()));
  }

  /** Case I: two different spans of the variable overlap. */
  boolean caseOne(int variable) {
    return algebra.intersect(
        related(spansOf(variable), Allen.overlappingUnequal()), spansOf(variable));
  }

  /** Case II: one span of the variable goes with two spans of another. Gives that one's place. */
  Optional<SourceRange> caseTwo(int variable) {
    return others(variable)
        .filter(
            z -> !algebra.keyViolations(rows, Markers.both(variable), Markers.both(z)).isEmpty())
        .mapToObj(z -> formula.places(z).get(0))
        .findFirst();
  }

  /**
   * Case III, and half of InterOverlap: the place of a variable, other than {@code except}, with
   * one of the given spans.
   */
  Optional<SourceRange> variableAmong(EvsetAutomaton candidates, int except) {
    return others(except)
        .filter(z -> algebra.intersect(candidates, spansOf(z)))
        .mapToObj(z -> formula.places(z).get(0))
        .findFirst();
  }

  /**
   * Case IV, and the other half: the place of a context with one of the given spans. Finding which
   * costs more than finding whether.
   */
  Optional<Supplier<SourceRange>> contextAmong(EvsetAutomaton candidates) {
    if (algebra.intersect(
        candidates,
        spans.computeIfAbsent(
            "contexts", key -> contextualised.contexts(piece -> true, algebra)))) {
      return Optional.of(
          () ->
              contextualised.all(Contextualised.Role.CONTEXT).stream()
                  .map(Contextualised.Piece::range)
                  .distinct()
                  .filter(
                      range ->
                          algebra.intersect(
                              candidates,
                              contextualised.contexts(
                                  piece -> piece.range().equals(range), algebra)))
                  .findFirst()
                  .orElseThrow());
    }
    return formula.regex().find(Regex.Assertion.class).stream()
        .filter(
            assertion ->
                algebra.intersect(
                    candidates,
                    spans.computeIfAbsent(
                        assertion, key -> contextualised.sight(assertion, algebra))))
        .findFirst()
        .map(assertion -> assertion::range);
  }

  private IntStream others(int variable) {
    return IntStream.range(0, formula.variables().size()).filter(z -> z != variable);
  }

  private EvsetAutomaton spansOf(int variable) {
    return spans.computeIfAbsent(
        variable,
        key ->
            algebra.on(
                rows,
                IntStream.range(0, formula.variables().size())
                    .map(v -> v == variable ? 0 : Algebra.DROPPED)
                    .toArray()));
  }

  /**
   * The pairs of a span of {@code own}, as variable 1, and any span that is so related to it, as
   * variable 0.
   */
  private EvsetAutomaton related(EvsetAutomaton own, Set<Allen> relations) {
    return algebra.join(algebra.on(own, 1), Allen.spanner(algebra, relations, 1, 0));
  }
}
