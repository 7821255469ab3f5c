package dev.aqlc.source;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The decoded text of one program file, under the name that messages show. */
public final class Source {
  private final String name;
  private final String text;
  private final @Nullable Path file;
  private final int[] lineStarts;

  /** A line and a column, both from 1. Columns count UTF-16 units. */
  public record Position(int line, int column) {}

  /** A text that no file holds. */
  public Source(String name, String text) {
    this(name, text, null);
  }

  public Source(String name, String text, @Nullable Path file) {
    this.file = file;
    this.name = name;
    this.text = text;
    IntStream.Builder starts = IntStream.builder().add(0);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n' || (c == '\r' && !text.startsWith("\n", i + 1))) {
        starts.add(i + 1);
      }
    }
    this.lineStarts = starts.build().toArray();
  }

  public String name() {
    return name;
  }

  /** The file that it was read from. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  public String text() {
    return text;
  }

  public SourceRange range(int begin, int end) {
    return new SourceRange(this, begin, end);
  }

  public Position position(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    int line = found >= 0 ? found : -found - 2;
    return new Position(line + 1, offset - lineStarts[line] + 1);
  }

  /** The offset of a position, which is first clamped into its line and into the text. */
  public int offset(int line, int column) {
    if (line > lineStarts.length) {
      return text.length();
    }
    int clamped = Math.max(line, 1);
    return lineStarts[clamped - 1] + Math.max(0, Math.min(column - 1, line(clamped).length()));
  }

  /** The text of a line, without its terminator. */
  public String line(int line) {
    int begin = lineStarts[line - 1];
    int end = line < lineStarts.length ? lineStarts[line] : text.length();
    while (end > begin && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
      end--;
    }
    return text.substring(begin, end);
  }
}
