package dev.aqlc.lsp;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.CodeActionCapabilities;
import org.eclipse.lsp4j.CodeLensWorkspaceCapabilities;
import org.eclipse.lsp4j.CompletionCapabilities;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.CompletionItemKindCapabilities;
import org.eclipse.lsp4j.DidChangeWatchedFilesCapabilities;
import org.eclipse.lsp4j.DocumentSymbolCapabilities;
import org.eclipse.lsp4j.HoverCapabilities;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.PublishDiagnosticsCapabilities;
import org.eclipse.lsp4j.RenameCapabilities;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.SymbolKindCapabilities;
import org.eclipse.lsp4j.TextDocumentClientCapabilities;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;
import org.jspecify.annotations.Nullable;

/**
 * What the client has said that it can do. One that says nothing at all is taken to understand
 * every form of answer.
 */
record Abilities(@Nullable ClientCapabilities client) {
  private <T> Optional<T> ofDocuments(Function<TextDocumentClientCapabilities, @Nullable T> part) {
    return Optional.ofNullable(client).map(ClientCapabilities::getTextDocument).map(part);
  }

  private <T> Optional<T> ofWorkspace(Function<WorkspaceClientCapabilities, @Nullable T> part) {
    return Optional.ofNullable(client).map(ClientCapabilities::getWorkspace).map(part);
  }

  private boolean understands(Optional<Boolean> said) {
    return said.orElse(client == null);
  }

  boolean nestsSymbols() {
    return understands(
        ofDocuments(TextDocumentClientCapabilities::getDocumentSymbol)
            .map(DocumentSymbolCapabilities::getHierarchicalDocumentSymbolSupport));
  }

  /** The kind, or else one of the protocol's first version. */
  SymbolKind kind(SymbolKind wanted, SymbolKind plain) {
    return understands(
            ofDocuments(TextDocumentClientCapabilities::getDocumentSymbol)
                .map(DocumentSymbolCapabilities::getSymbolKind)
                .map(SymbolKindCapabilities::getValueSet)
                .map(kinds -> kinds.contains(wanted)))
        ? wanted
        : plain;
  }

  CompletionItemKind kind(CompletionItemKind wanted) {
    return wanted.getValue() <= CompletionItemKind.Reference.getValue()
            || understands(
                ofDocuments(TextDocumentClientCapabilities::getCompletion)
                    .map(CompletionCapabilities::getCompletionItemKind)
                    .map(CompletionItemKindCapabilities::getValueSet)
                    .map(kinds -> kinds.contains(wanted)))
        ? wanted
        : CompletionItemKind.Value;
  }

  boolean takesCodeActions() {
    return understands(
        ofDocuments(TextDocumentClientCapabilities::getCodeAction)
            .map(CodeActionCapabilities::getCodeActionLiteralSupport)
            .map(any -> true));
  }

  boolean prefersActions() {
    return understands(
        ofDocuments(TextDocumentClientCapabilities::getCodeAction)
            .map(CodeActionCapabilities::getIsPreferredSupport));
  }

  boolean showsRelatedPlaces() {
    return understands(
        ofDocuments(TextDocumentClientCapabilities::getPublishDiagnostics)
            .map(PublishDiagnosticsCapabilities::getRelatedInformation));
  }

  boolean needsMarkdown() {
    return ofDocuments(TextDocumentClientCapabilities::getHover)
        .map(HoverCapabilities::getContentFormat)
        .filter(List.of(MarkupKind.MARKDOWN)::equals)
        .isPresent();
  }

  boolean preparesRenames() {
    return ofDocuments(TextDocumentClientCapabilities::getRename)
        .map(RenameCapabilities::getPrepareSupport)
        .orElse(false);
  }

  boolean watchesFiles() {
    return ofWorkspace(WorkspaceClientCapabilities::getDidChangeWatchedFiles)
        .map(DidChangeWatchedFilesCapabilities::getDynamicRegistration)
        .orElse(false);
  }

  boolean refreshesLenses() {
    return ofWorkspace(WorkspaceClientCapabilities::getCodeLens)
        .map(CodeLensWorkspaceCapabilities::getRefreshSupport)
        .orElse(false);
  }

  boolean appliesEdits() {
    return ofWorkspace(WorkspaceClientCapabilities::getApplyEdit).orElse(false);
  }
}
