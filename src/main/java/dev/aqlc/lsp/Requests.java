package dev.aqlc.lsp;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.Outcome;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;

/** The protocol's document messages. Requests are answered off the thread that reads messages. */
public final class Requests implements TextDocumentService {
  private final OpenFiles files;

  Requests(OpenFiles files) {
    this.files = files;
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams params) {
    files.change(
        params.getTextDocument().getUri(),
        params.getTextDocument().getText(),
        params.getTextDocument().getVersion());
  }

  @Override
  public void didChange(DidChangeTextDocumentParams params) {
    String text = files.text(params.getTextDocument().getUri()).orElse("");
    for (TextDocumentContentChangeEvent change : params.getContentChanges()) {
      text =
          change.getRange() == null
              ? change.getText()
              : Fix.of("", Places.range(new Source("", text), change.getRange()), change.getText())
                  .apply();
    }
    files.change(
        params.getTextDocument().getUri(),
        text,
        Objects.requireNonNullElse(params.getTextDocument().getVersion(), 0));
  }

  @Override
  public void didClose(DidCloseTextDocumentParams params) {
    files.close(params.getTextDocument().getUri());
  }

  @Override
  public void didSave(DidSaveTextDocumentParams params) {}

  @Override
  public CompletableFuture<@Nullable Hover> hover(HoverParams params) {
    return answer(
            params.getTextDocument(),
            Optional.<Hover>empty(),
            analysis -> new Navigation(analysis).hover(params.getPosition()))
        .thenApply(hover -> hover.orElse(null));
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams params) {
    return answer(
            params.getTextDocument(),
            List.<Location>of(),
            analysis ->
                new Navigation(analysis)
                    .definition(params.getPosition()).map(analysis.places::location).stream()
                        .toList())
        .thenApply(Either::forLeft);
  }

  @Override
  public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
      DocumentSymbolParams params) {
    return answer(
        params.getTextDocument(),
        List.of(),
        analysis ->
            new Navigation(analysis)
                .symbols().stream()
                    .map(Either::<SymbolInformation, DocumentSymbol>forRight)
                    .toList());
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams params) {
    return answer(
            params.getTextDocument(),
            List.<CompletionItem>of(),
            analysis -> new Completions(analysis, params.getPosition()).items())
        .thenApply(Either::forLeft);
  }

  @Override
  public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
    return answer(
        params.getTextDocument(),
        List.of(),
        analysis -> {
          SourceRange wanted = Places.range(analysis.syntax().source(), params.getRange());
          Predicate<Diagnostic> here =
              d ->
                  analysis
                      .placeOf(d)
                      .filter(
                          place ->
                              place.start().line() <= wanted.stop().line()
                                  && wanted.start().line() <= place.stop().line())
                      .isPresent();
          return analysis.judgements().stream()
              .filter(
                  judgement ->
                      judgement.outcome() == Outcome.UNSTABLE
                          && judgement.diagnostics().stream().anyMatch(here))
              .flatMap(judgement -> analysis.withRepairs(judgement).stream().filter(here))
              .flatMap(
                  d ->
                      d.fixes().stream()
                          .map(
                              fix ->
                                  Either.<Command, CodeAction>forRight(quickFix(fix, d, analysis))))
              .toList();
        });
  }

  private static CodeAction quickFix(Fix fix, Diagnostic finding, Analysis analysis) {
    CodeAction action =
        new CodeAction(
            Character.toUpperCase(fix.markedTitle().charAt(0)) + fix.markedTitle().substring(1));
    action.setIsPreferred(!fix.isLastResort());
    action.setKind(CodeActionKind.QuickFix);
    action.setDiagnostics(List.of(analysis.convert(finding)));
    action.setEdit(
        new WorkspaceEdit(
            Map.of(
                analysis.places.uri(fix.source()),
                fix.replacements().stream()
                    .map(edit -> new TextEdit(Places.range(edit.range()), edit.text()))
                    .toList())));
    return action;
  }

  private <T> CompletableFuture<T> answer(
      TextDocumentIdentifier document, T ifClosed, Function<Analysis, T> work) {
    Optional<Analysis> analysis = files.analysis(document.getUri());
    return CompletableFuture.supplyAsync(
        () -> analysis.map(work).orElse(ifClosed), DeepStack::execute);
  }
}
