package dev.aqlc.stability.search;

import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Opaque;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Looks for an edit that turns a document which meets the {@code @assume} tags into one which does
 * not. The proof says nothing about further edits of that document, and write-back refuses it.
 *
 * <p>The documents that meet the assumptions are a relation with one empty row, so such an edit is
 * one that loses that row, and {@link RowSearch} finds it.
 */
public final class BreakableAssumption {
  private BreakableAssumption() {}

  public static Optional<Diagnostic> warning(Inquiry inquiry, Ruling.Proved proved) {
    if (inquiry.dag().assuming().isEmpty()) {
      return Optional.empty();
    }
    Output output = inquiry.output();
    Replay replay = inquiry.replay();
    List<Witness> suspects = new ArrayList<>();
    try {
      LoweredView view = inquiry.lowered();
      for (int column : output.updatable()) {
        view.algebra().budget().renew();
        EvsetAutomaton documents = view.assumed.documents();
        view.edits(column).restrictedTo(documents).lostRow(documents).ifPresent(suspects::add);
      }
      if (suspects.isEmpty() && view.assumed.areAllExpressible()) {
        return Optional.empty();
      }
      Optional<Witness> found =
          suspects.stream()
              .filter(
                  edit -> view.automata.approximated() == null && replay.breachBy(edit).isPresent())
              .findFirst();
      return found
          .or(() -> byTrials(inquiry, suspects))
          .map(edit -> broken(edit, inquiry))
          .or(() -> undecided(output, proved));
    } catch (Budget.Exceeded | Opaque | CannotEvaluate e) {
      return byTrials(inquiry, suspects)
          .map(edit -> broken(edit, inquiry))
          .or(() -> undecided(output, proved));
    }
  }

  private static Optional<Witness> byTrials(Inquiry inquiry, List<Witness> suspects) {
    return inquiry.trials(edit -> inquiry.replay().breachBy(edit).isPresent()).find(suspects);
  }

  private static Diagnostic broken(Witness edit, Inquiry inquiry) {
    Replay.Breach breach = inquiry.replay().breachBy(edit).orElseThrow();
    return Diagnostic.of(
            Code.EDIT_BREAKS_ASSUMPTION,
            new Label(breach.assumption().range(), "this holds before the edit, but not after it"),
            "editing `"
                + edit.column()
                + "` of `"
                + inquiry.output().name()
                + "` can break the assumption `"
                + breach.assumption()
                + "`")
        .note("document", Texts.quote(edit.document()))
        .note(
            "edit",
            Texts.quote(edit.oldValue())
                + " -> "
                + Texts.quote(edit.replacement())
                + " at "
                + new Span(edit.begin(), edit.end()))
        .note(
            "afterwards",
            Texts.quote(edit.editedDocument())
                + "   two rows of `"
                + breach.view().name()
                + "` share the key at "
                + breach.key())
        .help(
            "`apply` and `clean` refuse a document that their edits would take outside the"
                + " assumption; narrow the values with `@domain`, or remove the tag")
        .about(inquiry.output().name(), edit);
  }

  /** Without an answer, a warning is due only if the proof needs the assumption. */
  private static Optional<Diagnostic> undecided(Output output, Ruling.Proved proved) {
    return proved.assumed().stream()
        .findFirst()
        .map(
            assumption ->
                Diagnostic.of(
                        Code.EDIT_BREAKS_ASSUMPTION,
                        assumption.range(),
                        "cannot rule out that an edit of `"
                            + output.name()
                            + "` breaks the assumption `"
                            + assumption
                            + "`")
                    .help(
                        "one edit is clean, but several may not be; `apply` and `clean` still"
                            + " verify each document, and a larger `--budget` may settle it")
                    .about(output.name(), null));
  }
}
