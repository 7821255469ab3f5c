package dev.aqlc.diagnostic;

/** Abandons one statement. The compiler records the diagnostic and goes on with the next. */
public final class CompileError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Diagnostic diagnostic;

  CompileError(Diagnostic diagnostic) {
    super(diagnostic.message(), null, false, false);
    this.diagnostic = diagnostic;
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
