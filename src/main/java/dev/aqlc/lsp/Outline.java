package dev.aqlc.lsp;

import dev.aqlc.plan.Column;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.jsonrpc.messages.Either;

/** The definitions of a file, with the columns of its views. */
final class Outline {
  private Outline() {}

  static List<Either<SymbolInformation, DocumentSymbol>> of(Analysis analysis) {
    Map<SourceRange, List<Column>> columns = new HashMap<>();
    analysis.plan().views().forEach(view -> columns.put(view.range(), view.columns()));
    Stream<DocumentSymbol> symbols =
        analysis.syntax().all(Statement.Definition.class).stream()
            .map(
                definition ->
                    symbol(
                        definition,
                        columns.getOrDefault(definition.name().range(), List.of()),
                        analysis.session.abilities()));
    return analysis.session.abilities().nestsSymbols()
        ? symbols.map(Either::<SymbolInformation, DocumentSymbol>forRight).toList()
        : symbols
            .flatMap(
                symbol ->
                    Stream.concat(
                        Stream.of(flat(symbol, "", analysis)),
                        symbol.getChildren().stream()
                            .map(column -> flat(column, symbol.getName(), analysis))))
            .toList();
  }

  @SuppressWarnings("deprecation") // It is the only form that some clients take.
  private static Either<SymbolInformation, DocumentSymbol> flat(
      DocumentSymbol symbol, String container, Analysis analysis) {
    return Either.forLeft(
        new SymbolInformation(
            symbol.getName(),
            symbol.getKind(),
            new Location(analysis.uri, symbol.getRange()),
            container));
  }

  private static DocumentSymbol symbol(
      Statement.Definition definition, List<Column> columns, Abilities abilities) {
    SourceRange name = definition.name().range();
    SourceRange whole = definition instanceof Statement.CreateView view ? view.range() : name;
    SymbolKind kind =
        switch (definition.kind()) {
          case VIEW -> abilities.kind(SymbolKind.Struct, SymbolKind.Class);
          case DICTIONARY -> SymbolKind.Array;
          case FUNCTION -> SymbolKind.Function;
          case REGEX -> SymbolKind.Constant;
        };
    return new DocumentSymbol(
        definition.name().text().isBlank() ? name.text() : definition.name().text(),
        kind,
        Places.range(whole),
        Places.range(name),
        definition.kind().noun(),
        columns.stream()
            .filter(column -> whole.contains(column.range()))
            .map(
                column ->
                    new DocumentSymbol(
                        column.name(),
                        SymbolKind.Field,
                        Places.range(column.range()),
                        Places.range(column.range())))
            .toList());
  }
}
