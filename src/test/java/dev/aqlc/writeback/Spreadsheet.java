package dev.aqlc.writeback;

import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** An exported CSV table, to edit as a person would. Row 0 is the header. */
final class Spreadsheet {
  final List<List<String>> rows = new ArrayList<>();

  Spreadsheet(String csv) throws IOException {
    CSVFormat.RFC4180
        .parse(new StringReader(csv))
        .forEach(record -> rows.add(new ArrayList<>(record.toList())));
  }

  static Spreadsheet export(Object program, Object docs, Object... options) throws IOException {
    return new Spreadsheet(
        Cli.run(
                Stream.concat(
                        Stream.of("extract", program, docs, "--format", "csv"),
                        Arrays.stream(options))
                    .toArray())
            .expect(0)
            .out());
  }

  String get(int row, String column) {
    return rows.get(row).get(rows.get(0).indexOf(column));
  }

  List<String> column(String name) {
    return IntStream.range(1, rows.size()).mapToObj(row -> get(row, name)).toList();
  }

  @com.google.errorprone.annotations.CanIgnoreReturnValue
  Spreadsheet set(int row, String column, String value) {
    rows.get(row).set(rows.get(0).indexOf(column), value);
    return this;
  }

  String csv(char delimiter) throws IOException {
    StringWriter out = new StringWriter();
    new CSVPrinter(out, CSVFormat.RFC4180.builder().setDelimiter(delimiter).get())
        .printRecords(rows);
    return out.toString();
  }

  Path save(Folder folder) throws IOException {
    return folder.write("table.csv", csv(','));
  }
}
