package dev.aqlc;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Reading;
import dev.aqlc.source.Texts;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How the methods of {@link View} go about files. Each {@code with} method gives a changed copy.
 *
 * <pre>{@code
 * view.export(docs, table, FileOptions.defaults().withThreads(4).withNotes(System.err::println));
 * }</pre>
 */
public final class FileOptions {
  private static final FileOptions DEFAULTS =
      new FileOptions(
          Reading.DEFAULT,
          null,
          1,
          note -> System.getLogger("dev.aqlc").log(System.Logger.Level.WARNING, Texts.escape(note)),
          Layout.WHOLE_FILES);

  final Reading reading;
  final @Nullable Charset tableEncoding;
  final int threads;
  final Layout layout;
  final Consumer<String> notes;

  private FileOptions(
      Reading reading,
      @Nullable Charset tableEncoding,
      int threads,
      Consumer<String> notes,
      Layout layout) {
    this.layout = layout;
    this.tableEncoding = tableEncoding;
    this.reading = reading;
    this.threads = threads;
    this.notes = notes;
  }

  /**
   * One thread, detected encodings, and notes as warnings of the {@link System.Logger} {@code
   * dev.aqlc}.
   */
  public static FileOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Works on so many documents at once, as {@code --threads} does. Update functions are then called
   * from several threads.
   *
   * @throws IllegalArgumentException unless it is from 1 to 256
   */
  public FileOptions withThreads(int count) {
    if (count < 1 || count > 256) {
      throw new IllegalArgumentException("the number of threads has to be from 1 to 256");
    }
    return new FileOptions(reading, tableEncoding, count, notes, layout);
  }

  /**
   * Hands on what the commands print as notes, such as the files that were not read. It is called
   * on the caller's thread.
   */
  public FileOptions withNotes(Consumer<String> listener) {
    return new FileOptions(reading, tableEncoding, threads, requireNonNull(listener), layout);
  }

  /**
   * Reads documents without a byte-order mark in an encoding, as {@code --encoding} does.
   *
   * @throws IllegalArgumentException if text cannot be written in it
   */
  public FileOptions withEncoding(Charset encoding) {
    if (!encoding.canEncode()) {
      throw new IllegalArgumentException(encoding + " can only be read");
    }
    return new FileOptions(
        new Reading(encoding, reading.crlfAsLf()), tableEncoding, threads, notes, layout);
  }

  /**
   * Takes these fields of JSON Lines, CSV and TSV files for the documents, as {@code --field} does.
   */
  public FileOptions withFields(String... names) {
    return new FileOptions(
        reading, tableEncoding, threads, notes, new Layout(List.of(names), null, Set.of()));
  }

  /** Lets rules see CRLF as a line feed, as {@code --crlf} does. */
  public FileOptions withCrlf() {
    return new FileOptions(
        new Reading(reading.encoding(), true), tableEncoding, threads, notes, layout);
  }

  /**
   * Reads a CSV table without a byte-order mark in an encoding, as {@code --table-encoding} does.
   */
  public FileOptions withTableEncoding(Charset encoding) {
    return new FileOptions(reading, requireNonNull(encoding), threads, notes, layout);
  }
}
