package dev.aqlc;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import java.util.Optional;

/**
 * A compile error, or a finding about a view. Its {@link #toString} shows it with its source lines.
 */
public final class Problem {
  private final Diagnostic diagnostic;

  Problem(Diagnostic diagnostic) {
    this.diagnostic = diagnostic;
  }

  /** Its kind, such as {@code unknown-name}. Codes keep their meaning in later releases. */
  public String code() {
    return diagnostic.code().id();
  }

  /** What is wrong, in words that may change. */
  public String message() {
    return diagnostic.message();
  }

  /** The file that it is in. */
  public String file() {
    return diagnostic.file();
  }

  /** Its line, from 1. */
  public int line() {
    return diagnostic.range().start().line();
  }

  /** Its column, from 1, in UTF-16 units. */
  public int column() {
    return diagnostic.range().start().column();
  }

  /** For an unstable view, a document and an edit of it that is not clean. */
  public Optional<Counterexample> counterexample() {
    return Optional.ofNullable(diagnostic.witness())
        .map(
            w ->
                new Counterexample(
                    w.document(),
                    new Edit(w.column(), w.begin(), w.end(), w.oldValue(), w.replacement())));
  }

  @Override
  public String toString() {
    return Renderer.render(diagnostic, false);
  }
}
