package dev.aqlc.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Reading;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.plan.Output;
import dev.aqlc.source.Texts;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes the table that people edit, a document at a time. */
public final class TableWriter implements RowWriter {
  /** The kinds of file. */
  public enum Kind {
    CSV,
    TSV,
    XLSX;

    /** The kind that a name's ending says, or else CSV. */
    public static Kind of(Path file) {
      return Arrays.stream(values())
          .filter(kind -> file.toString().toUpperCase(Locale.ROOT).endsWith("." + kind))
          .findFirst()
          .orElse(CSV);
    }
  }

  /** Where CSV or TSV goes. */
  public enum Medium {
    /** It gets a byte-order mark, without which Excel does not read it as UTF-8. */
    FILE,
    /** To another program, as it is. */
    PIPE,
    /** Control characters are shown as escapes. */
    TERMINAL
  }

  /** Takes the records of a sheet. */
  interface Sheet extends Closeable {
    void add(List<String> cells) throws IOException;
  }

  private final Output output;
  private final Reading reading;
  private final Sheet sheet;

  public TableWriter(Output output, Reading reading, Kind kind, Medium medium, OutputStream out)
      throws IOException {
    this.output = output;
    this.reading = reading;
    List<String> header = TableFormat.header(output);
    sheet =
        kind == Kind.XLSX
            ? XlsxWriter.open(out, header.size(), output.columns().size())
            : text(out, kind == Kind.TSV ? '\t' : ',', medium);
    sheet.add(header);
  }

  private static Sheet text(OutputStream out, char separator, Medium medium) throws IOException {
    Writer writer =
        new BufferedWriter(new OutputStreamWriter(out, UTF_8))
            .append(medium == Medium.FILE ? "\uFEFF" : "");
    CSVPrinter printer =
        new CSVPrinter(writer, CSVFormat.RFC4180.builder().setDelimiter(separator).get());
    return new Sheet() {
      @Override
      public void add(List<String> cells) throws IOException {
        printer.printRecord(
            cells.stream()
                .map(TableFormat::guard)
                .map(cell -> medium == Medium.TERMINAL ? Texts.escape(cell) : cell));
      }

      @Override
      public void close() throws IOException {
        printer.flush();
      }
    };
  }

  /** The document comes with the one view's table. */
  @Override
  public void write(Extracted extracted) throws IOException {
    int rows = extracted.tables().get(0).size();
    String digest = rows == 0 ? "" : TableFormat.digest(extracted.document().text());
    for (int row = 0; row < rows; row++) {
      sheet.add(TableFormat.record(output, extracted, digest, reading, row));
    }
  }

  @Override
  public void finish() throws IOException {
    sheet.close();
  }
}
