package dev.aqlc.corpus;

import dev.aqlc.io.Encoding;
import dev.aqlc.io.NotText;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.Synthesis;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A document as rules see it, with the way back to its bytes. */
public final class Document {
  private final TextFile file;
  private final Reading reading;
  private final String text;

  /** The offset, in {@link #text}, of each line feed that stands for a CRLF. */
  private final int[] folded;

  private final Map<String, Object> columns;

  Document(TextFile file, Reading reading) {
    this(file, reading, Map.of());
  }

  Document(TextFile file, Reading reading, Map<String, Object> columns) {
    this.columns = columns;
    this.file = file;
    this.reading = reading;
    String decoded = file.text();
    IntStream.Builder offsets = IntStream.builder();
    for (int at = reading.crlfAsLf() ? decoded.indexOf("\r\n") : -1, count = 0;
        at >= 0;
        at = decoded.indexOf("\r\n", at + 2)) {
      offsets.add(at - count++);
    }
    folded = offsets.build().toArray();
    text = folded.length == 0 ? decoded : decoded.replace("\r\n", "\n");
  }

  public static Document of(TextFile file) {
    return new Document(file, Reading.DEFAULT);
  }

  public String text() {
    return text;
  }

  /** The other fields of its record that the program asks for. */
  Map<String, Object> columns() {
    return columns;
  }

  /** A part of a text, with changes that lie in it made. */
  static String spliced(String text, int begin, int end, List<Splice> splices) {
    StringBuilder result = new StringBuilder();
    int copied = begin;
    for (Splice splice : splices) {
      result.append(text, copied, splice.begin()).append(splice.text());
      copied = splice.end();
    }
    return result.append(text, copied, end).toString();
  }

  public byte[] bytes() {
    return file.bytes();
  }

  public TextFile file() {
    return file;
  }

  public Charset charset() {
    return file.charset();
  }

  /** The decoded text, with its own line ends. */
  public String decoded() {
    return file.text();
  }

  /** An offset of {@link #text} as one of the decoded text, which is what users are shown. */
  public int decodedOffset(int offset) {
    int found = Arrays.binarySearch(folded, offset);
    return offset + (found >= 0 ? found : -found - 1);
  }

  /** The offsets of a span as users are shown them: in the decoded text, or else in its own. */
  public Span shown(Excerpt excerpt) {
    return excerpt.host().isDocument()
        ? new Span(decodedOffset(excerpt.span().begin()), decodedOffset(excerpt.span().end()))
        : excerpt.span();
  }

  /** The reverse of {@link #decodedOffset}. */
  public int textOffset(int decodedOffset) {
    int low = 0;
    for (int high = folded.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (folded[middle] + middle < decodedOffset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return decodedOffset - low;
  }

  /** A change to the decoded text. */
  public record Splice(int begin, int end, String text) {}

  /**
   * The part of a change that really differs, so that the bytes of what it keeps stay even if they
   * cannot be decoded.
   */
  public Splice splice(Synthesis.Change change) {
    String old = change.span().textIn(text);
    String value = change.value();
    int head = 0;
    while (head < Math.min(old.length(), value.length())
        && old.charAt(head) == value.charAt(head)) {
      head++;
    }
    head -= Texts.splitsPair(old, head) || Texts.splitsPair(value, head) ? 1 : 0;
    int tail = 0;
    while (head + tail < Math.min(old.length(), value.length())
        && old.charAt(old.length() - 1 - tail) == value.charAt(value.length() - 1 - tail)) {
      tail++;
    }
    tail -=
        Texts.splitsPair(old, old.length() - tail) || Texts.splitsPair(value, value.length() - tail)
            ? 1
            : 0;
    String middle = value.substring(head, value.length() - tail);
    return new Splice(
        decodedOffset(change.span().begin() + head),
        decodedOffset(change.span().end() - tail),
        folded.length > 0 ? middle.replace("\n", "\r\n") : middle);
  }

  /**
   * The document with other bytes, as the next run would read it; null if that would take it for
   * binary.
   */
  public @Nullable Document reread(byte[] bytes) {
    try {
      return new Document(
          TextFile.decode(
              bytes, reading.encoding(), file.encoding().basis() == Encoding.Basis.FORCED),
          reading);
    } catch (NotText e) {
      // The words that made a guess likely may be the very ones that were replaced.
      return e.isBinary() ? null : new Document(file.sameEncoding(bytes), reading);
    }
  }
}
