package dev.aqlc.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.plan.Output;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code extract --format table}. The first view's table is streamed, and the others wait their
 * turn as text.
 */
public final class PlainTables implements RowWriter {
  private final Writer out;
  private final List<Writer> sheets = new ArrayList<>();
  private final List<PlainTable> tables = new ArrayList<>();

  public PlainTables(List<Output> outputs, OutputStream bytes) {
    out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), 1 << 16);
    for (Output output : outputs) {
      Writer sheet = sheets.isEmpty() ? out : new StringWriter();
      sheets.add(sheet);
      tables.add(new PlainTable(output, sheet));
    }
  }

  @Override
  public void write(Extracted extracted) throws IOException {
    for (int v = 0; v < tables.size(); v++) {
      tables.get(v).write(extracted, extracted.tables().get(v));
    }
  }

  @Override
  public void finish() throws IOException {
    for (int v = 0; v < tables.size(); v++) {
      tables.get(v).finish();
      out.append(v == 0 ? "" : "\n" + sheets.get(v));
    }
    out.flush();
  }
}
