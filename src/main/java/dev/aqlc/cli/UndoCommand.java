package dev.aqlc.cli;

import dev.aqlc.driver.Cleaning;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.writeback.Undo;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Restore the exact bytes that an undo log records.", sortOptions = false)
final class UndoCommand extends Action {
  @Parameters(index = "0", paramLabel = "FILE", description = "What `--undo-log` wrote.")
  Path log;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "DOCS",
      description = "The cleaned files or folders, or the cleaned copy.")
  List<Path> docs;

  @Override
  int run(Terminal terminal) {
    if (docs.stream().anyMatch(Docs::isPipe)) {
      throw new InputException("a pipe cannot be restored; save it as a file first");
    }
    Undo.Summary summary = Cleaning.undo(log, docs, terminal);
    summary.refusals().forEach(refusal -> terminal.error("refused " + refusal));
    terminal.printError(
        "restored "
            + Texts.count(summary.restored(), "file")
            + (summary.untouched() == 0
                ? ""
                : "; " + Texts.number(summary.untouched()) + " had the old bytes already")
            + (summary.refusals().isEmpty()
                ? ""
                : "; " + Texts.number(summary.refusals().size()) + " refused")
            + "\n");
    return summary.refusals().isEmpty() ? 0 : 1;
  }
}
