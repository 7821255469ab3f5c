package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Extractors;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Output;
import dev.aqlc.regex.Regex;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Every edit of one column: the rows whose cell can be given another value, and the values.
 *
 * @param rows one automaton for each piece of the {@link ViewAutomata}
 * @param reversible whether writing the old value back is always an edit too
 */
record ColumnEdits(
    String name,
    int column,
    int variable,
    List<EvsetAutomaton> rows,
    Language domain,
    boolean reversible,
    Algebra algebra) {
  static ColumnEdits of(Output output, int column, ViewAutomata automata, Algebra algebra) {
    Regex declared = output.domains().get(column);
    Language domain =
        declared == null
            ? automata.values(column, algebra)
            : new Language(
                algebra.wellFormed(Extractors.language(declared, algebra), 0), algebra.alphabet());
    ColumnEdits values =
        new ColumnEdits(
            output.columnName(column),
            column,
            automata.variable(column),
            List.of(),
            domain,
            declared == null,
            algebra);
    return new ColumnEdits(
        values.name,
        column,
        values.variable,
        values.editable(automata.pieces()),
        domain,
        values.reversible,
        algebra);
  }

  /** The edits that write the texts of a language. */
  static ColumnEdits writing(
      Language values, Output output, int column, ViewAutomata automata, Algebra algebra) {
    return new ColumnEdits(
            output.columnName(column),
            column,
            automata.variable(column),
            automata.pieces(),
            values,
            false,
            algebra)
        .writing(values);
  }

  /** The edits of these cells with other values. */
  ColumnEdits writing(Language values) {
    return new ColumnEdits(
        name,
        column,
        variable,
        new ColumnEdits(name, column, variable, rows, values, false, algebra).editable(rows),
        values,
        false,
        algebra);
  }

  /** Of some rows, those in real documents whose cell can be given another value. */
  List<EvsetAutomaton> editable(List<EvsetAutomaton> pieces) {
    if (variable < 0 || domain.example().isEmpty()) {
      return List.of();
    }
    EvsetAutomaton unchangeable =
        onlyValue()
            .map(value -> algebra.within(algebra.word(algebra.alphabet().spell(value)), variable))
            .orElseGet(() -> algebra.empty(0));
    return pieces.stream()
        .map(
            piece -> algebra.minus(algebra.wellFormed(piece, Markers.both(variable)), unchangeable))
        .toList();
  }

  /** Whether an old or a new value can be empty. */
  boolean canBeEmpty() {
    return domain.contains("")
        || rows.stream()
            .anyMatch(
                piece ->
                    algebra.intersect(
                        piece,
                        SpanOrders.relation(
                            algebra, "empty", spans -> spans.get(0).isEmpty(), variable)));
  }

  /** The value of a domain that has just one. */
  Optional<String> onlyValue() {
    return domain.onlyMember();
  }

  ColumnEdits restrictedTo(EvsetAutomaton documents) {
    return new ColumnEdits(
        name,
        column,
        variable,
        rows.stream().map(piece -> algebra.join(piece, documents)).toList(),
        domain,
        false,
        algebra);
  }

  /** An edit whose cell collides with another cell of the view. */
  Optional<Witness> collision(ViewAutomata automata) {
    return automata.pieces().stream()
        .flatMap(others -> collision(others, CollisionSearch.Rule.anyOtherCell(variable)).stream())
        .findFirst();
  }

  Optional<Witness> collision(EvsetAutomaton others, CollisionSearch.Rule rule) {
    return search(
        (edited, letters) ->
            new CollisionSearch(edited, others, variable, rule, algebra)
                .run(letters)
                .map(
                    found -> {
                      String value = found.text(Search.Part.OLD);
                      return found.witness(name, domain.exampleOtherThan(value).orElseThrow());
                    }));
  }

  /** An edit that loses or gains a row of some piece of the view, given that no cell collides. */
  Optional<Witness> changedRow(ViewAutomata automata) {
    boolean areOwnRows = automata.isWholeAndExact();
    return automata.pieces().stream()
        .flatMap(piece -> changedRow(piece, areOwnRows).stream())
        .findFirst();
  }

  /**
   * An edit that loses or gains a row of {@code others}, given that no cell collides. If they are
   * the view's own rows and edits are reversible, a gained row is a lost row of the reverse edit.
   * That fails if a value can be empty: the reverse edit may then merge the gained row into
   * another, and lose none.
   */
  Optional<Witness> changedRow(EvsetAutomaton others, boolean areOwnRows) {
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    boolean gainsAreLosses = reversible && areOwnRows && !domain.contains("");
    return changedRow(others, !gainsAreLosses, false);
  }

  /** An edit that gains a row of its own view, or loses one other than its own. */
  Optional<Witness> changedOtherRow(EvsetAutomaton own) {
    return rows.isEmpty() ? Optional.empty() : changedRow(own, true, true);
  }

  /** An edit that loses a row of {@code others}. */
  Optional<Witness> lostRow(EvsetAutomaton others) {
    return rows.isEmpty() ? Optional.empty() : changedRow(others, false, false);
  }

  private Optional<Witness> changedRow(
      EvsetAutomaton others, boolean gainsToo, boolean sparesOwnRow) {
    EvsetAutomaton values = values();
    return search(
        (edited, letters) -> {
          EvsetAutomaton cells = algebra.project(edited, Markers.both(variable));
          Optional<Search.Found> lost =
              new RowSearch(cells, values, others, variable, true, algebra)
                  .sparingOwnRow(sparesOwnRow)
                  .run(letters);
          return lost.or(
                  () ->
                      gainsToo
                          ? new RowSearch(cells, values, others, variable, false, algebra)
                              .run(letters)
                          : Optional.empty())
              .map(found -> found.witness(name, found.text(Search.Part.NEW)));
        });
  }

  /** The domain, as one span over a whole text. */
  private EvsetAutomaton values() {
    return algebra.join(
        domain.automaton(), algebra.anyText(Markers.open(variable), Markers.close(variable)));
  }

  /**
   * An edit that empties its cell and so makes two rows one. Where edits are reversible, the
   * earlier searches have found that already: the reverse edit either hits an empty cell of the
   * other row, or gains that row.
   */
  Optional<Witness> mergedRows(ViewAutomata automata) {
    if (reversible || !domain.contains("")) {
      return Optional.empty();
    }
    for (ViewAutomata.Alike pair : automata.alikeButForSpans(algebra)) {
      Optional<Witness> found = mergedRows(pair.first(), pair.second());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private Optional<Witness> mergedRows(EvsetAutomaton first, EvsetAutomaton second) {
    return search(
        (edited, letters) ->
            new MergeSearch(
                    algebra.project(edited, Markers.both(variable)),
                    first,
                    second,
                    variable,
                    algebra)
                .run(letters)
                .map(found -> found.witness(name, "")));
  }

  /**
   * Searches with every letter, and again with the plain ones alone if the result is hard to read.
   */
  private Optional<Witness> search(BiFunction<EvsetAutomaton, Integer, Optional<Witness>> search) {
    for (EvsetAutomaton edited : rows) {
      Optional<Witness> found = search.apply(edited, algebra.alphabet().end());
      if (found.isPresent()) {
        try {
          return found.get().isPlain()
              ? found
              : search.apply(edited, algebra.alphabet().plainLetters()).or(() -> found);
        } catch (Budget.Exceeded e) {
          return found;
        }
      }
    }
    return Optional.empty();
  }
}
