package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A parsed file. It has every statement that could be read, whatever went wrong with the others.
 *
 * @param extents those of all statements in order, broken ones too, each with its doc comments
 */
public record SyntaxFile(
    Source source,
    List<Statement> statements,
    List<Diagnostic> diagnostics,
    List<SourceRange> extents) {
  /** That of the statement at an offset. */
  public Optional<SourceRange> extentAt(int offset) {
    int found =
        Collections.binarySearch(
            extents, source.range(offset, offset), Comparator.comparingInt(SourceRange::begin));
    int index = found >= 0 ? found : -found - 2;
    return index >= 0 && offset <= extents.get(index).end()
        ? Optional.of(extents.get(index))
        : Optional.empty();
  }

  public <T extends Statement> List<T> all(Class<T> type) {
    return statements.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The module that the file declares, if any. */
  public Optional<Name> module() {
    return all(Statement.ModuleName.class).stream().map(Statement.ModuleName::name).findFirst();
  }
}
