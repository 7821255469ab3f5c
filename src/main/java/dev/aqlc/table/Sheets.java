package dev.aqlc.table;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Listener;
import dev.aqlc.io.Encoding;
import dev.aqlc.io.NotText;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A CSV or XLSX file as people save it, read a row at a time. */
public final class Sheets {
  static final String SEPARATORS = ",;\t|";

  /** Takes the rows. */
  public interface Visitor {
    /** Says whether to read the sheet. A CSV file is one sheet without a name. */
    default boolean startSheet(String name, boolean hidden) {
      return !hidden;
    }

    void row(Line line);
  }

  /**
   * How to split a CSV file.
   *
   * @param trims whether white space outside quotes is padding
   */
  record Dialect(char separator, boolean trims) {}

  private final Path file;

  /** Null for a workbook. */
  private final @Nullable Encoding encoding;

  /** {@code declared} is the encoding of a CSV file without a byte-order mark. */
  public Sheets(Path file, @Nullable Charset declared) {
    this.file = file;
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          "cannot read "
              + file
              + ": "
              + (Files.exists(file) ? "it is not a regular file" : "no such file"));
    }
    try {
      encoding = isZip(TextFile.readStart(file)) ? null : TextFile.encodingOf(file, declared);
    } catch (NotText e) {
      throw new InputException(
          "cannot read "
              + file
              + ": "
              + (e.isBinary()
                  ? "it is neither CSV nor XLSX; save it as one of those, without a password"
                  : e.advice("--table-encoding") + ", or save it as UTF-8 or XLSX"));
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }

  static boolean isZip(byte[] start) {
    return start.length >= 4 && Arrays.equals(start, 0, 4, new byte[] {'P', 'K', 3, 4}, 0, 4);
  }

  boolean isWorkbook() {
    return encoding == null;
  }

  /** Whether U+FFFD in it could stand for bytes that did not decode. */
  boolean mayBeMisread() {
    return encoding != null && !encoding.equals(Encoding.EVIDENT_UTF_8);
  }

  /** The separator that a first line such as {@code sep=;} names, as Excel allows. */
  Optional<Character> namedSeparator() {
    try (BufferedReader reader =
        new BufferedReader(TextFile.open(file, requireNonNull(encoding)))) {
      return Optional.ofNullable(reader.readLine())
          .filter(line -> line.matches("sep=[^\"]"))
          .map(line -> line.charAt(4));
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }

  void noteGuess(Listener listener) {
    if (encoding != null && encoding.basis() == Encoding.Basis.GUESS) {
      listener.note(
          "guessed the encoding "
              + encoding.charset().name()
              + " for "
              + file
              + "; `--table-encoding` confirms it or names another");
    }
  }

  /** Reads every row. A workbook needs no dialect, and ignores it. */
  void read(Dialect dialect, Visitor visitor) {
    read(dialect, Long.MAX_VALUE, visitor);
  }

  /** Reads every row of an exported table, whatever it was saved with. */
  public void readTable(Visitor visitor) {
    read(new Dialect(separatorOfHeader().orElse(','), false), visitor);
  }

  /** Whether one of the first rows is the header of an exported table. */
  boolean hasHeader() {
    boolean[] found = {false};
    if (isWorkbook()) {
      read(
          new Dialect(',', false),
          Headings.LATEST_ROW,
          new Visitor() {
            @Override
            public boolean startSheet(String name, boolean hidden) {
              return true;
            }

            @Override
            public void row(Line line) {
              found[0] |= Headings.isHeader(line.cells());
            }
          });
    }
    return found[0] || separatorOfHeader().isPresent();
  }

  private Optional<Character> separatorOfHeader() {
    for (int i = 0; !isWorkbook() && i < SEPARATORS.length(); i++) {
      boolean[] found = {false};
      try {
        read(
            new Dialect(SEPARATORS.charAt(i), false),
            Headings.LATEST_ROW,
            line -> found[0] |= Headings.isHeader(line.cells()));
      } catch (InputException e) {
        // Quotes that make no sense under this separator end the attempt. The real reading reports
        // them.
      }
      if (found[0]) {
        return Optional.of(SEPARATORS.charAt(i));
      }
    }
    return Optional.empty();
  }

  private void read(Dialect dialect, long limit, Visitor visitor) {
    long number = 0;
    try {
      if (encoding == null) {
        XlsxReader.read(file, limit, visitor);
        return;
      }
      try (Reader reader = TextFile.open(file, encoding);
          CSVParser parser =
              CSVFormat.RFC4180
                  .builder()
                  .setDelimiter(dialect.separator())
                  .setIgnoreSurroundingSpaces(dialect.trims())
                  .get()
                  .parse(reader)) {
        for (Iterator<CSVRecord> records = parser.iterator();
            number < limit && records.hasNext(); ) {
          visitor.row(
              new Line(
                  "row " + ++number,
                  records.next().stream().map(TableFormat::unguard).toList(),
                  Set.of()));
        }
      }
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    } catch (UncheckedIOException e) {
      throw new InputException(
          "cannot read "
              + file
              + ": in row "
              + (number + 1)
              + ", a quoted cell is not closed, or has text after its closing quote");
    }
  }
}
