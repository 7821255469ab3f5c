package dev.aqlc.cli;

import dev.aqlc.lsp.AqlServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run the language server on standard input and output.", sortOptions = false)
final class LspCommand extends Action {
  /** Some editors pass this to every server. */
  @Option(names = "--stdio", hidden = true)
  boolean stdio;

  @Mixin BudgetOption budget;
  @Mixin ProgramOptions program;

  @Override
  int run(Terminal terminal) {
    return AqlServer.serve(
        System.in, terminal.bytes(), program.searchPath, budget.states(program.project));
  }
}
