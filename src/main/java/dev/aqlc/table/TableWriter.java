package dev.aqlc.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Reading;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.plan.Output;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes the table that people edit, a document at a time. */
public final class TableWriter implements RowWriter {
  /** Takes the records of a sheet. */
  interface Sheet extends Closeable {
    void add(List<String> cells) throws IOException;
  }

  private final Output output;
  private final Reading reading;
  private final Sheet sheet;

  public TableWriter(Output output, Reading reading, boolean xlsx, OutputStream out)
      throws IOException {
    this.output = output;
    this.reading = reading;
    List<String> header = TableFormat.header(output);
    sheet = xlsx ? Xlsx.writer(out, header.size(), output.columns().size()) : csv(out);
    sheet.add(header);
  }

  private static Sheet csv(OutputStream out) throws IOException {
    CSVPrinter printer =
        new CSVPrinter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), CSVFormat.RFC4180);
    return new Sheet() {
      @Override
      public void add(List<String> cells) throws IOException {
        printer.printRecord(cells.stream().map(TableFormat::guard));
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
