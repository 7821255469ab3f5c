package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.Source;
import java.util.List;
import java.util.Optional;

/**
 * A parsed file. It has every statement that could be read, whatever went wrong with the others.
 */
public record SyntaxFile(Source source, List<Statement> statements, List<Diagnostic> diagnostics) {
  public <T extends Statement> List<T> all(Class<T> type) {
    return statements.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The module that the file declares, if any. */
  public Optional<Name> module() {
    return all(Statement.ModuleName.class).stream().map(Statement.ModuleName::name).findFirst();
  }
}
