package dev.aqlc.lsp;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.Outcome;
import dev.aqlc.stability.repair.Repairs;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeActionTriggerKind;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;

/** Repairs as code actions, or as commands for a client that knows none. */
record QuickFixes(Analysis analysis) {
  /** Its argument is a workspace edit. */
  static final String COMMAND = "aqlc.repair";

  List<Either<Command, CodeAction>> in(CodeActionParams params) {
    List<String> only = params.getContext().getOnly();
    Abilities abilities = analysis.session.abilities();
    if ((only != null
            && !only.contains(CodeActionKind.QuickFix)
            && !only.contains(CodeActionKind.Empty))
        || !(abilities.takesCodeActions() || abilities.appliesEdits())) {
      return List.of();
    }
    // An editor asks at each move of the cursor, and then has no use for a late answer.
    if (params.getContext().getTriggerKind() != CodeActionTriggerKind.Automatic) {
      analysis.whenChecked().join();
    }
    SourceRange wanted = Places.range(analysis.syntax().source(), params.getRange());
    Predicate<Diagnostic> here =
        d ->
            new Problems(analysis)
                .placeOf(d)
                .filter(
                    place ->
                        place.start().line() <= wanted.stop().line()
                            && wanted.start().line() <= place.stop().line())
                .isPresent();
    return analysis.soFar().judgements().stream()
        .filter(
            judgement ->
                judgement.outcome() == Outcome.UNSTABLE
                    && judgement.diagnostics().stream().anyMatch(here))
        .flatMap(judgement -> analysis.withRepairs(judgement).stream().filter(here))
        .flatMap(finding -> finding.fixes().stream().map(fix -> action(fix, finding, abilities)))
        .toList();
  }

  private Either<Command, CodeAction> action(Fix found, Diagnostic finding, Abilities abilities) {
    Fix fix = Repairs.sparing(found, analysis.plan().statements());
    String title =
        Character.toUpperCase(fix.markedTitle().charAt(0)) + fix.markedTitle().substring(1);
    WorkspaceEdit edit =
        new WorkspaceEdit(
            Map.of(
                analysis.places.uri(fix.source()),
                fix.replacements().stream()
                    .map(each -> new TextEdit(Places.range(each.range()), each.text()))
                    .toList()));
    if (!abilities.takesCodeActions()) {
      return Either.forLeft(new Command(title, COMMAND, List.of(edit)));
    }
    CodeAction action = new CodeAction(title);
    if (abilities.prefersActions()) {
      action.setIsPreferred(!fix.isLastResort());
    }
    action.setKind(CodeActionKind.QuickFix);
    action.setDiagnostics(List.of(new Problems(analysis).convert(finding)));
    action.setEdit(edit);
    return Either.forRight(action);
  }
}
