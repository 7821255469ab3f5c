package dev.aqlc.cli;

import dev.aqlc.driver.ProjectFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that checks. */
final class BudgetOption {
  @Option(
      names = "--budget",
      paramLabel = "STATES",
      description = "The automaton states that a view may use (default: 1000000).")
  @Nullable Long given;

  long states(ProjectFile project) {
    return given == null
        ? project.states()
        : Math.min(ProgramOptions.positive("--budget", given), ProjectFile.MAX_BUDGET);
  }
}
