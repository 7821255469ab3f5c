package dev.aqlc.cli;

import dev.aqlc.driver.ProjectFile;
import dev.aqlc.lsp.AqlServer;
import dev.aqlc.lsp.Settings;
import java.nio.file.Path;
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
    program.searchPath = program.searchPath.stream().map(Path::toAbsolutePath).toList();
    // Faulty options end the command, rather than each file's check.
    program.workspace();
    budget.states(ProjectFile.NONE);
    return AqlServer.serve(
        System.in, terminal.bytes(), new Settings(program::workspace, budget::states));
  }
}
