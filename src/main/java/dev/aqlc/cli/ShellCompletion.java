package dev.aqlc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the Bash completion that the archive holds. */
public final class ShellCompletion {
  private ShellCompletion() {}

  /** Takes the file to write. */
  public static void main(String[] args) throws IOException {
    CommandLine parser = Main.parser("");
    parser.getSubcommands().values().forEach(command -> nameValues(command.getCommandSpec()));
    Files.writeString(Path.of(args[0]), AutoComplete.bash("aqlc", parser));
  }

  /**
   * Picocli keeps an option's values in a variable named after its label, which two options can
   * share, and writes them in upper case.
   */
  private static void nameValues(CommandSpec command) {
    for (OptionSpec option : List.copyOf(command.options())) {
      if (option.type().isEnum()) {
        command.remove(option);
        command.addOption(
            option.toBuilder()
                .paramLabel(option.longestName().replace("-", ""))
                .completionCandidates(
                    Arrays.stream(option.type().getEnumConstants())
                        .map(value -> ((Enum<?>) value).name().toLowerCase(Locale.ROOT))
                        .toList())
                .build());
      }
    }
  }
}
