package dev.aqlc.cli;

import dev.aqlc.io.Spool;
import dev.aqlc.source.InputException;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paths of DOCS. Standard input, or any other pipe, becomes a file for as long as this is open.
 */
final class Docs implements Closeable {
  static final Path STANDARD = Path.of("-");
  static final String HELP = "Files or folders, or - for standard input.";

  private final List<Path> paths;
  private final @Nullable Spool spool;

  /** {@code needsFile} says whether a pipe with a name has to be read more than once. */
  Docs(List<Path> given, boolean needsFile) throws IOException {
    if (given.size() > 1 && given.contains(STANDARD)) {
      throw new InputException("`-` cannot stand beside other paths in DOCS");
    }
    Path first = given.get(0);
    spool =
        first.equals(STANDARD)
            ? new Spool(System.in)
            : needsFile && given.size() == 1 && isPipe(first)
                ? new Spool(new FileInputStream(first.toFile()))
                : null;
    paths = spool == null ? given : List.of(spool.file());
  }

  static boolean isPipe(Path path) {
    return path.equals(STANDARD)
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  List<Path> paths() {
    return paths;
  }

  @Override
  public void close() throws IOException {
    if (spool != null) {
      spool.close();
    }
  }
}
