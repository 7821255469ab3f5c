package dev.aqlc.driver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.aqlc.io.Encoding;
import dev.aqlc.table.TableReader;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells the files that {@code extract} writes by their content, whatever they are called. */
final class ExportedRows {
  private static final String STRING = "\"(?:[^\"\\\\]|\\\\.)*+\"";
  private static final Pattern JSON =
      Pattern.compile("(?:\\[\\n)?\\{\"doc\":" + STRING + ",\"view\":" + STRING + ",\"cells\":\\{");

  /** The header, then a row with a quoted value or the count of no rows. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "doc  +\\S.*\\n(?:\\S.*?  +(?:" + STRING + " \\d+\\.\\.\\d+|null)\\s|\\S.*: 0 rows\\n)");

  private ExportedRows() {}

  static Optional<String> recognise(Path file, byte[] start) {
    if (TableReader.isTable(file, start)) {
      return Optional.of("a table that aqlc exported");
    }
    if (start.length == 0 || "{[d".indexOf(start[0]) < 0) {
      return Optional.empty();
    }
    String head = new String(start, 0, Math.min(start.length, Encoding.SNIFF), ISO_8859_1);
    return JSON.matcher(head).lookingAt() || PLAIN.matcher(head).lookingAt()
        ? Optional.of("the output of `aqlc extract`")
        : Optional.empty();
  }
}
