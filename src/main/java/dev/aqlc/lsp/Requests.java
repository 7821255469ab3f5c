package dev.aqlc.lsp;

import dev.aqlc.diagnostic.Fix;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Source;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.CodeLensParams;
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
import org.eclipse.lsp4j.PrepareRenameDefaultBehavior;
import org.eclipse.lsp4j.PrepareRenameParams;
import org.eclipse.lsp4j.PrepareRenameResult;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureHelpParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;

/** The protocol's document messages. Requests are answered off the thread that reads messages. */
public final class Requests implements TextDocumentService {
  /**
   * There are none before {@code initialize}, and {@link LifeCycle} lets no message through until
   * then.
   */
  private final Supplier<OpenFiles> files;

  Requests(Supplier<OpenFiles> files) {
    this.files = files;
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams params) {
    files
        .get()
        .change(
            params.getTextDocument().getUri(),
            params.getTextDocument().getText(),
            params.getTextDocument().getVersion());
  }

  @Override
  public void didChange(DidChangeTextDocumentParams params) {
    String text = files.get().text(params.getTextDocument().getUri()).orElse("");
    for (TextDocumentContentChangeEvent change : params.getContentChanges()) {
      text =
          change.getRange() == null
              ? change.getText()
              : Fix.of("", Places.range(new Source("", text), change.getRange()), change.getText())
                  .apply();
    }
    files
        .get()
        .change(
            params.getTextDocument().getUri(),
            text,
            Objects.requireNonNullElse(params.getTextDocument().getVersion(), 0));
  }

  @Override
  public void didClose(DidCloseTextDocumentParams params) {
    files.get().close(params.getTextDocument().getUri());
  }

  /** For a client that watches no files, this is the time to read the disk again. */
  @Override
  public void didSave(DidSaveTextDocumentParams params) {
    files.get().changedOnDisk(List.of(Places.path(params.getTextDocument().getUri())));
  }

  @Override
  public CompletableFuture<@Nullable Hover> hover(HoverParams params) {
    return optional(
        params.getTextDocument(), analysis -> new Navigation(analysis).hover(params.getPosition()));
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams params) {
    return answer(
        params.getTextDocument(),
        Either.forLeft(List.of()),
        analysis ->
            Either.forLeft(
                new Navigation(analysis)
                    .definition(params.getPosition()).map(analysis.places::location).stream()
                        .toList()));
  }

  @Override
  public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
    return answer(
        params.getTextDocument(),
        List.of(),
        analysis ->
            new References(analysis, params.getPosition())
                .locations(params.getContext().isIncludeDeclaration()));
  }

  @Override
  public CompletableFuture<Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>>
      prepareRename(PrepareRenameParams params) {
    return answer(
        params.getTextDocument(),
        Either3.forFirst(new Range(params.getPosition(), params.getPosition())),
        analysis ->
            Either3.forFirst(
                Places.range(new References(analysis, params.getPosition()).renamable())));
  }

  @Override
  public CompletableFuture<@Nullable WorkspaceEdit> rename(RenameParams params) {
    return optional(
        params.getTextDocument(),
        analysis ->
            Optional.of(
                new References(analysis, params.getPosition()).rename(params.getNewName())));
  }

  @Override
  public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
      DocumentSymbolParams params) {
    return answer(params.getTextDocument(), List.of(), Outline::of);
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams params) {
    return answer(
        params.getTextDocument(),
        Either.forLeft(List.of()),
        analysis -> {
          List<CompletionItem> items = new Completions(analysis, params.getPosition()).items();
          items.forEach(item -> item.setKind(analysis.session.abilities().kind(item.getKind())));
          return Either.forLeft(items);
        });
  }

  @Override
  public CompletableFuture<@Nullable SignatureHelp> signatureHelp(SignatureHelpParams params) {
    return optional(
        params.getTextDocument(), analysis -> Signatures.at(analysis, params.getPosition()));
  }

  @Override
  public CompletableFuture<SemanticTokens> semanticTokensFull(SemanticTokensParams params) {
    return answer(params.getTextDocument(), new SemanticTokens(List.of()), Colours::of);
  }

  /** A client that cannot be told to ask again gets its answer when the verdicts are in. */
  @Override
  public CompletableFuture<List<? extends CodeLens>> codeLens(CodeLensParams params) {
    return answer(
        params.getTextDocument(),
        List.of(),
        analysis -> {
          if (!analysis.session.abilities().refreshesLenses()) {
            analysis.whenChecked().join();
          }
          return Lenses.of(analysis);
        });
  }

  @Override
  public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
    return answer(
        params.getTextDocument(), List.of(), analysis -> new QuickFixes(analysis).in(params));
  }

  <T> CompletableFuture<@Nullable T> optional(
      TextDocumentIdentifier document, Function<Analysis, Optional<T>> work) {
    return answer(document, Optional.<T>empty(), work).thenApply(result -> result.orElse(null));
  }

  private <T> CompletableFuture<T> answer(
      TextDocumentIdentifier document, T ifClosed, Function<Analysis, T> work) {
    Optional<Analysis> analysis = files.get().analysis(document.getUri());
    return CompletableFuture.supplyAsync(
        () -> analysis.map(work).orElse(ifClosed), DeepStack::execute);
  }
}
