package dev.aqlc.driver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Review;
import dev.aqlc.io.Encoding;
import dev.aqlc.source.InputException;
import dev.aqlc.table.TableReader;
import dev.aqlc.writeback.UndoLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the files that {@code extract} writes by their content, whatever they are called. */
final class ExportedRows implements Corpus.Exports {
  private static final String STRING = "\"(?:[^\"\\\\]|\\\\.)*+\"";
  private static final Pattern JSON =
      Pattern.compile(
          "\\{\\s*\"doc\":\\s*"
              + STRING
              + ",\\s*\"view\":\\s*"
              + STRING
              + ",\\s*\"cells\":\\s*\\{\\s*"
              + STRING
              + ":\\s*(?:null|\\[|\\{\\s*\"(?:begin|text)\")");

  /** The header, then a row with a quoted value or the count of no rows. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "(?m)^doc  +\\S.*\\n(?:\\S.*?  +(?:"
              + STRING
              + " \\d+\\.\\.\\d+|null)\\s|\\S.*: 0 rows\\n)");

  /** What is left of a table that has lost its last columns, or its header. */
  private static final Pattern PART_OF_TABLE =
      Pattern.compile(
          String.join(
              "|",
              "(?m)^\\W*aqlc\\.doc[,;\\t].*[,;\\t]aqlc\\.context\\b",
              "[,;\\t]x/.*[,;\\t]sha256:\\p{XDigit}{32}[,;\\t]v\\d"));

  private static final Pattern LAST_LINE =
      Pattern.compile("\\]|\\{\"doc\":.*\\}\\}|.*: [\\d,]+ rows?");

  @Override
  public Optional<String> recognise(Path file, byte[] start) {
    if (TableReader.isTable(file, start)) {
      return Optional.of("a table that aqlc exported");
    }
    String head = new String(start, 0, Math.min(start.length, Encoding.SNIFF), ISO_8859_1);
    if (head.startsWith(UndoLog.START) || isReport(start)) {
      return Optional.of(isReport(start) ? "a report of aqlc" : "an undo log");
    }
    if ((head.contains("aqlc.doc") || head.contains("sha256:"))
        && PART_OF_TABLE.matcher(head).find()) {
      return Optional.of("part of a table that aqlc exported");
    }
    return (head.contains("\"cells\":") && JSON.matcher(head).find())
            || (head.contains("doc  ") && PLAIN.matcher(head).find())
        ? Optional.of("the output of `aqlc extract`")
        : Optional.empty();
  }

  private static boolean isReport(byte[] start) {
    return new String(start, 0, Math.min(start.length, 1024), ISO_8859_1).contains(Review.MARK);
  }

  @Override
  public boolean isNothingElse(Path file, byte[] start) {
    if (TableReader.isTable(file, start) || isReport(start)) {
      return true;
    }
    if (recognise(file, start).isEmpty() || "{[d".indexOf(start[0]) < 0) {
      return false;
    }
    try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
      return lines
          .reduce((before, last) -> last)
          .filter(last -> LAST_LINE.matcher(last).matches())
          .isPresent();
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }
}
