package dev.aqlc.cli;

/** Ends a command whose reason has already been printed. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int exitCode;

  Failure(int exitCode) {
    super(null, null, false, false);
    this.exitCode = exitCode;
  }
}
