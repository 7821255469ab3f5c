package dev.aqlc.corpus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.aqlc.io.Encoding;
import dev.aqlc.io.Gzip;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.DeepStack;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A JSON Lines, CSV or TSV file, read as a stream. A document in it is named {@code
 * file:line:field}.
 */
public final class RecordFile {
  /** Records are handed to the threads in batches of about so many bytes. */
  private static final int BATCH = 1 << 17;

  private final Corpus.Entry entry;
  private final Layout layout;
  private final Reading reading;
  private final Encoding encoding;
  private final int markLength;
  private final int separator;

  /**
   * Throws {@link NotText} if it is binary, or in an unknown encoding. JSON is UTF-8 unless
   * something says otherwise.
   */
  RecordFile(Corpus.Entry entry, Layout layout, Layout.Format format, Reading reading, byte[] start)
      throws IOException {
    this.entry = entry;
    this.layout = layout;
    this.reading = reading;
    Encoding known = Encoding.ofStart(start, reading.encoding(), false);
    Encoding whole =
        known != null
            ? known
            : format == Layout.Format.JSONL
                ? new Encoding(UTF_8, 0, Encoding.Basis.FILE)
                : TextFile.guessEncoding(entry.path());
    if (whole.charset().name().contains("2022") || "\n".getBytes(whole.charset())[0] > '\n') {
      throw new IOException(
          "records cannot be told apart in " + whole.charset() + "; convert it to UTF-8");
    }
    markLength = whole.markLength();
    encoding =
        new Encoding(
            whole.charset(),
            0,
            whole.basis() == Encoding.Basis.EVIDENT ? Encoding.Basis.FILE : whole.basis());
    separator =
        format == Layout.Format.JSONL
            ? RecordSplitter.NO_SEPARATOR
            : DelimitedRecords.separatorOf(format, TextFile.of(start, whole).text());
  }

  /**
   * Works on every chunk, on several threads, and hands on the results in order. The byte-order
   * mark and the header are chunks without parts.
   *
   * @throws Unreadable if the file as a whole cannot be read
   */
  public <T> void forEach(int threads, Function<Chunk, T> work, Consumer<T> sink) {
    try (InputStream in = Gzip.open(entry.path())) {
      sink.accept(work.apply(inert(in.readNBytes(markLength))));
      RecordSplitter splitter = new RecordSplitter(in, encoding.charset(), separator);
      RecordSplitter.Raw header = separator == RecordSplitter.NO_SEPARATOR ? null : splitter.next();
      RecordSyntax syntax =
          header == null
              ? line -> JsonRecord.parse(line, layout)
              : new DelimitedRecords(
                  TextFile.of(header.bytes(), encoding).text(), (char) separator, layout);
      if (header != null) {
        sink.accept(work.apply(inert(header.bytes())));
      }
      Iterable<List<RecordSplitter.Raw>> batches =
          () ->
              Stream.generate(() -> batch(splitter))
                  .takeWhile(batch -> !batch.isEmpty())
                  .iterator();
      DeepStack.forEachOrdered(
          batches,
          threads,
          batch -> batch.stream().map(raw -> work.apply(chunk(raw, syntax))).toList(),
          results -> results.forEach(sink));
    } catch (RecordSyntax.Malformed e) {
      throw new Unreadable(requireNonNull(e.getMessage()));
    } catch (IOException e) {
      throw new Unreadable(Gzip.damage(e));
    }
  }

  /** The file as a whole cannot be read. */
  public static final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unreadable(String reason) {
      super(reason, null, false, false);
    }

    public String reason() {
      return requireNonNull(getMessage());
    }
  }

  private static List<RecordSplitter.Raw> batch(RecordSplitter splitter) {
    List<RecordSplitter.Raw> batch = new ArrayList<>();
    try {
      for (long size = 0; size < BATCH; ) {
        RecordSplitter.Raw raw = splitter.next();
        if (raw == null) {
          break;
        }
        batch.add(raw);
        // A short record still costs some objects.
        size += raw.bytes().length + 256;
      }
    } catch (IOException e) {
      throw new Unreadable(Gzip.damage(e));
    }
    return batch;
  }

  private Document raw(byte[] bytes) {
    return new Document(TextFile.of(bytes, encoding), Reading.DEFAULT);
  }

  private Chunk inert(byte[] bytes) {
    return new Chunk(entry.name(), raw(bytes), 1, List.of(), null, same -> Optional.of(List.of()));
  }

  private Chunk chunk(RecordSplitter.Raw record, RecordSyntax syntax) {
    Document raw = raw(record.bytes());
    String name = entry.name() + ":" + record.line();
    try {
      return new Chunk(
          name,
          raw,
          record.line(),
          parts(name, syntax.parse(raw.text())),
          null,
          bytes -> {
            try {
              return Optional.of(
                  parts(name, syntax.parse(raw(bytes).text())).stream()
                      .map(part -> part.document().text())
                      .toList());
            } catch (RecordSyntax.Malformed e) {
              return Optional.empty();
            }
          });
    } catch (RecordSyntax.Malformed e) {
      return new Chunk(
          name, raw, record.line(), List.of(), e.getMessage(), bytes -> Optional.empty());
    }
  }

  /** The second text of one field is {@code field#2}. */
  private List<Chunk.Part> parts(String record, RecordSyntax.Parsed parsed) {
    Map<String, Integer> counts = new HashMap<>();
    return parsed.fields().stream()
        .map(
            field -> {
              int count = counts.merge(field.name(), 1, Integer::sum);
              return new Chunk.Part(
                  record + ":" + field.name() + (count > 1 ? "#" + count : ""),
                  new Document(TextFile.of(field.text()), reading, parsed.columns()),
                  field::inRecord);
            })
        .toList();
  }
}
