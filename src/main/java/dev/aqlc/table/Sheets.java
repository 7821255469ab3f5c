package dev.aqlc.table;

import dev.aqlc.io.TextFile;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads CSV and XLSX files as people save them, a row at a time. */
public final class Sheets {
  private static final String DELIMITERS = ",;\t|";
  private static final int SNIFFED_LINES = 200;

  /**
   * A row.
   *
   * @param place such as "row 7", as a spreadsheet numbers it
   * @param typed the cells that a workbook holds as something other than plain text or a plain
   *     number
   */
  public record Line(String place, List<String> cells, Set<Integer> typed) {
    public String cell(int index) {
      return index >= 0 && index < cells.size() ? cells.get(index) : "";
    }

    boolean isBlank() {
      return cells.stream().allMatch(String::isBlank);
    }
  }

  public interface Visitor {
    default void startSheet() {}

    void row(Line line);
  }

  private Sheets() {}

  /** A CSV file's delimiter is the one under which its first rows score highest. */
  public static void read(Path file, ToIntFunction<List<String>> score, Visitor visitor) {
    try {
      if (!Files.isRegularFile(file)) {
        throw new InputException(
            "cannot read "
                + file
                + ": "
                + (Files.exists(file) ? "it is not a regular file" : "no such file"));
      }
      byte[] magic;
      try (InputStream in = Files.newInputStream(file)) {
        magic = in.readNBytes(4);
      }
      if (Arrays.equals(magic, new byte[] {'P', 'K', 3, 4})) {
        Xlsx.read(file, visitor);
      } else {
        readCsv(file, delimiter(file, score), Long.MAX_VALUE, visitor);
      }
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }

  private static char delimiter(Path file, ToIntFunction<List<String>> score) throws IOException {
    char best = ',';
    long bestScore = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      long[] total = {0};
      try {
        readCsv(
            file,
            DELIMITERS.charAt(i),
            SNIFFED_LINES,
            line -> total[0] += score.applyAsInt(line.cells()));
      } catch (InputException e) {
        // Quotes that make no sense under this delimiter end its score. The real reading reports
        // them.
      }
      best = total[0] > bestScore ? DELIMITERS.charAt(i) : best;
      bestScore = Math.max(bestScore, total[0]);
    }
    return best;
  }

  private static void readCsv(Path file, char delimiter, long limit, Visitor visitor)
      throws IOException {
    long number = 0;
    try (Reader reader = TextFile.open(file);
        CSVParser parser =
            CSVFormat.RFC4180.builder().setDelimiter(delimiter).get().parse(reader)) {
      for (Iterator<CSVRecord> records = parser.iterator(); number < limit && records.hasNext(); ) {
        visitor.row(
            new Line(
                "row " + ++number,
                records.next().stream().map(TableFormat::unguard).toList(),
                Set.of()));
      }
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
