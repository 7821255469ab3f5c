package dev.aqlc.report;

import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Values;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code extract --format table}: one view's rows in aligned columns, a page at a time so that
 * memory stays bounded.
 */
final class PlainTable {
  private static final int PAGE = 1000;

  private final Output output;
  private final Writer out;
  private final List<List<String>> page = new ArrayList<>();
  private final int[] widths;
  private long rows;

  PlainTable(Output output, Writer out) {
    this.output = output;
    this.out = out;
    page.add(
        Stream.concat(Stream.of("doc"), output.view().columnNames().stream())
            .map(Texts::escape)
            .toList());
    widths = new int[page.get(0).size()];
  }

  void write(Extracted extracted, Table table) throws IOException {
    for (int row = 0; row < table.size(); row++, rows++) {
      List<String> cells = new ArrayList<>(List.of(Texts.escape(extracted.name())));
      for (int c = 0; c < table.width(); c++) {
        cells.add(show(table.value(row, c), extracted.document()));
      }
      page.add(cells);
      if (page.size() >= PAGE) {
        flush();
      }
    }
  }

  private static String show(@Nullable Object value, Document document) {
    if (value instanceof List<?> list) {
      return list.stream().map(element -> show(element, document)).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Excerpt span) {
      return Texts.quote(span.text())
          + " "
          + document.shown(span)
          + (span.host().isDocument()
              ? ""
              : " in " + Texts.escape(String.valueOf(span.host().name())));
    }
    return value == null ? "null" : Texts.quote(Values.text(value));
  }

  void finish() throws IOException {
    flush();
    out.append(Texts.escape(output.name()))
        .append(": ")
        .append(Texts.count(rows, "row"))
        .append('\n');
  }

  private void flush() throws IOException {
    page.forEach(
        cells -> Arrays.setAll(widths, c -> Math.max(widths[c], Renderer.width(cells.get(c)))));
    for (List<String> cells : page) {
      for (int c = 0; c < cells.size(); c++) {
        out.append(cells.get(c))
            .append(
                c + 1 < cells.size()
                    ? " ".repeat(widths[c] - Renderer.width(cells.get(c)) + 2)
                    : "\n");
      }
    }
    page.clear();
  }
}
