package dev.aqlc.stability.search;

import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.lower.Opaque;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a view is stable only because no edit exists, and why. That is usually a slip
 * in the rule.
 *
 * <p>The automata hold at least the view's rows, so a warning is always true. One can be missed,
 * where they are too large or hold more.
 */
public final class NothingToEdit {
  /** A longer one is not worth its automaton, which would only spell the value out. */
  private static final int LONG_LITERAL = 300;

  private final Output output;
  private final LoweredView view;
  private final Algebra algebra;

  /** The rows that real documents can have. */
  private final List<EvsetAutomaton> rows;

  private NothingToEdit(Inquiry inquiry) {
    output = inquiry.output();
    view = inquiry.lowered();
    algebra = view.algebra();
    rows =
        view.automata.piecesWhoseGuardsCanHold(algebra).stream()
            .map(piece -> algebra.wellFormed(piece, 0))
            .toList();
  }

  public static Optional<Diagnostic> warning(Inquiry inquiry) {
    if (inquiry.isEditable()) {
      return Optional.empty();
    }
    Output output = inquiry.output();
    if (inquiry.dag().extractors().stream()
            .anyMatch(
                extractor ->
                    extractor instanceof Formula formula
                        && Shapes.unrolledSize(formula.regex()) > LONG_LITERAL)
        && LoneRegex.hasOneValue(inquiry)) {
      return Optional.of(
          nothingToEdit(
                  output,
                  output.updatable().stream()
                      .map(
                          column ->
                              new Label(
                                  output.columns().get(column).range(),
                                  "`"
                                      + output.columnName(column)
                                      + "` has only one possible value"))
                      .toList())
              .about(output.name(), null));
    }
    try {
      return new NothingToEdit(inquiry)
          .warning()
          .map(warning -> warning.about(inquiry.output().name(), null));
    } catch (Budget.Exceeded | Opaque e) {
      return Optional.empty();
    }
  }

  private Optional<Diagnostic> warning() {
    if (rows.stream().allMatch(EvsetAutomaton::isEmpty)) {
      return Optional.of(
          Diagnostic.of(
                  Code.EMPTY_VIEW,
                  output.view().range(),
                  "`" + output.name() + "` has no rows in any document")
              .help(
                  "it is stable only because there is nothing to edit; look for filters that"
                      + " contradict each other"));
    }
    List<Label> reasons = new ArrayList<>();
    for (int column : output.updatable()) {
      Label reason = whyNoEdit(column);
      if (reason == null) {
        return Optional.empty();
      }
      reasons.add(reason);
    }
    return Optional.of(nothingToEdit(output, reasons));
  }

  private static Diagnostic nothingToEdit(Output output, List<Label> reasons) {
    List<Label> distinct = reasons.stream().distinct().toList();
    Diagnostic warning =
        Diagnostic.of(
            Code.NOTHING_TO_EDIT,
            distinct.get(0),
            "`"
                + output.name()
                + "` is stable only because there is nothing to edit: "
                + distinct.stream().map(Label::text).collect(joining(", and ")));
    for (Label reason : distinct.subList(1, distinct.size())) {
      warning = warning.label(reason.range(), reason.text());
    }
    return warning.help(
        "correct the rule or its tags; if the view is not meant to be edited, mark it `@updatable"
            + " none`");
  }

  /** Null if the column may have an edit. */
  private @Nullable Label whyNoEdit(int column) {
    String name = "`" + output.columnName(column) + "`";
    SourceRange place = output.columns().get(column).range();
    ColumnEdits edits = view.edits(column);
    if (edits.variable() < 0 || !hasCell(rows, edits)) {
      return new Label(place, name + " is always null");
    }
    Regex declared = output.domains().get(column);
    if (declared != null && edits.domain().example().isEmpty()) {
      return new Label(
          declared.range(), "the `@domain` of " + name + " is empty: no value matches it");
    }
    List<EvsetAutomaton> editable = edits.editable(rows);
    if (!hasCell(editable, edits)) {
      return new Label(
          place,
          edits
              .onlyValue()
              .map(value -> name + " has only one possible value, " + Texts.quote(value))
              .orElse(name + " always splits a character in two"));
    }
    List<Assumption> assumptions = view.assumed.expressible();
    if (assumptions.isEmpty()
        || hasCell(
            editable.stream().map(piece -> algebra.join(piece, view.assumed.documents())).toList(),
            edits)) {
      return null;
    }
    return new Label(
        assumptions.get(0).range(),
        "every document with a cell to edit breaks "
            + assumptions.stream()
                .map(assumption -> "`@assume " + assumption + "`")
                .collect(joining(" or ")));
  }

  /**
   * Every state of an automaton lies on an accepting run, so any operation that opens the variable
   * belongs to a cell.
   */
  private static boolean hasCell(List<EvsetAutomaton> pieces, ColumnEdits edits) {
    long open = Markers.open(edits.variable());
    return pieces.stream()
        .anyMatch(
            piece ->
                IntStream.range(0, piece.size())
                    .anyMatch(
                        state ->
                            IntStream.range(0, piece.degree(state))
                                .anyMatch(i -> (piece.operation(state, i) & open) != 0)));
  }
}
