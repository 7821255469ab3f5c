package dev.aqlc.cli;

import dev.aqlc.diagnostic.Catalogue;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Explain a diagnostic code or a command.")
final class HelpCommand extends Action {
  @Parameters(
      arity = "0..1",
      paramLabel = "CODE|COMMAND",
      description = "Such as shared-cell, or check. With none, all are listed.")
  @Nullable String topic;

  @Override
  int run(Terminal terminal) throws IOException {
    CommandLine all = Main.parser("");
    if (topic == null) {
      terminal.out().append(Main.usage(all)).append("\nDiagnostic codes, for `aqlc help CODE`:\n");
      for (Code code : Code.values()) {
        terminal.out().append(String.format("  %-27s %s\n", code.id(), Catalogue.summary(code)));
      }
      return 0;
    }
    String wanted = topic;
    CommandLine command = all.getSubcommands().get(wanted);
    List<String> topics =
        Stream.concat(
                Arrays.stream(Code.values()).map(Code::id), all.getSubcommands().keySet().stream())
            .toList();
    terminal
        .out()
        .append(
            command != null
                ? Main.usage(command)
                : Code.withId(wanted)
                    .map(code -> code.id() + "\n\n" + Catalogue.explanation(code) + "\n")
                    .orElseThrow(
                        () ->
                            new InputException(
                                "there is no code or command `"
                                    + wanted
                                    + "`; "
                                    + Spelling.suggest(wanted, topics, "topics"))));
    return 0;
  }
}
