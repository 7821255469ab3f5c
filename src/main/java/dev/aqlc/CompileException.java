package dev.aqlc;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A program cannot be read, or does not compile. The message shows every error with its source. */
public final class CompileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable List<Problem> problems;

  CompileException(List<Diagnostic> errors) {
    super(errors.stream().map(error -> Renderer.render(error, false)).collect(joining("\n")));
    problems = errors.stream().map(Problem::new).toList();
  }

  /** The errors. They do not survive serialisation; the message does. */
  public List<Problem> problems() {
    return problems == null ? List.of() : problems;
  }
}
