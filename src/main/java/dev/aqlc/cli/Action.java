package dev.aqlc.cli;

import java.io.IOException;
import picocli.CommandLine.Option;

/** A command. */
abstract class Action {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Gives the exit code. */
  abstract int run(Terminal terminal) throws IOException;
}
