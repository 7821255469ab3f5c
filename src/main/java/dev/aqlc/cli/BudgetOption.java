package dev.aqlc.cli;

import static java.util.Objects.requireNonNullElse;

import dev.aqlc.automata.Budget;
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
        ? requireNonNullElse(project.budget(), (long) Budget.DEFAULT)
        : Math.min(ProgramOptions.positive("--budget", given), 1L << 40);
  }
}
