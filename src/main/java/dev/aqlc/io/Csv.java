package dev.aqlc.io;

import static java.util.Objects.requireNonNullElse;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads the small CSV files that programs use as tables. */
public final class Csv {
  private Csv() {}

  /** The records, without empty lines. Throws {@link InputException} if a quotation is broken. */
  public static List<List<String>> records(Source file) {
    return records(file, ',');
  }

  /**
   * For a file with a header, which shows whether commas, tabs or semicolons separate its values.
   */
  public static List<List<String>> withHeader(Source file) {
    String header = file.text().lines().filter(line -> !line.isBlank()).findFirst().orElse("");
    return records(
        file,
        header.contains(",")
            ? ','
            : header.contains("\t") ? '\t' : header.contains(";") ? ';' : ',');
  }

  private static List<List<String>> records(Source file, char separator) {
    try (CSVParser parser =
        CSVParser.parse(file.text(), CSVFormat.DEFAULT.builder().setDelimiter(separator).get())) {
      return parser.stream()
          .map(CSVRecord::toList)
          .filter(record -> record.size() > 1 || !record.get(0).isBlank())
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          "cannot read "
              + file.name()
              + " as CSV: "
              + requireNonNullElse(e.getCause(), e).getMessage());
    }
  }
}
