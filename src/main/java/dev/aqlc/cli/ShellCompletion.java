package dev.aqlc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the Bash completion that the archive holds. */
public final class ShellCompletion {
  private ShellCompletion() {}

  /** Takes the file to write. */
  public static void main(String[] args) throws IOException {
    Files.writeString(Path.of(args[0]), AutoComplete.bash("aqlc", Main.parser("")));
  }
}
