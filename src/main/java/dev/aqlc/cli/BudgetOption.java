package dev.aqlc.cli;

import dev.aqlc.automata.Budget;
import picocli.CommandLine.Option;

/** The option of every command that checks. */
final class BudgetOption {
  @Option(
      names = "--budget",
      paramLabel = "STATES",
      description = "The automaton states that a view may use (default: 1000000).")
  long states = Budget.DEFAULT;

  long states() {
    return Math.min(ProgramOptions.positive("--budget", states), 1L << 40);
  }
}
