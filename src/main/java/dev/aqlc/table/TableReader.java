package dev.aqlc.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.io.Encoding;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.writeback.CellEdit;
import dev.aqlc.writeback.Rewriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the edits out of a table that was exported and then changed. Only rows with an edit are
 * kept, so memory follows the edits.
 */
public final class TableReader {
  /**
   * What the user has said about the table. The encoding is that of a CSV file, and is detected if
   * null.
   */
  public record Options(Reformatting reformatted, @Nullable Charset encoding) {}

  private final Path file;
  private final Function<String, Output> views;
  private final Reformatting policy;
  private final TableEdits edits = new TableEdits();
  private final Map<String, Reading> readings = new HashMap<>();
  private @Nullable Headings header;
  private boolean sawHeader;
  private @Nullable Output output;
  private List<String> viewColumns = List.of();

  /** Reads a table. {@code views} gives the view that the table names, or throws. */
  public TableReader(
      Path file, Options options, Function<String, Output> views, Listener listener) {
    this.file = file;
    this.views = views;
    this.policy = options.reformatted();
    Sheets sheets = new Sheets(file, options.encoding());
    sheets.noteGuess(listener);
    sheets.readTable(
        new Sheets.Visitor() {
          @Override
          public boolean startSheet(String name, boolean hidden) {
            header = null;
            if (hidden) {
              listener.note(
                  "ignored the hidden sheet " + name + " of " + file + ", and any edits in it");
            }
            return !hidden;
          }

          @Override
          public void row(Line line) {
            read(line);
          }
        });
    if (!sawHeader) {
      throw new InputException(
          file
              + " is not a table from `aqlc extract`: no row has the headings `"
              + TableFormat.DOC
              + "` and `"
              + TableFormat.FORMAT
              + "`");
    }
  }

  /** The table's view; none if it has no rows. */
  public Optional<Output> output() {
    return Optional.ofNullable(output);
  }

  public TableEdits edits() {
    return edits;
  }

  /** The table says how its documents were read. Options may repeat that, but not contradict it. */
  public void requireReading(Reading options) {
    for (Reading exported : readings.values()) {
      if ((options.crlfAsLf() && !exported.crlfAsLf())
          || (options.encoding() != null && !options.encoding().equals(exported.encoding()))) {
        throw new InputException(
            file
                + " was exported with another `--encoding` or `--crlf`; leave them out, since the"
                + " table remembers them, or extract again");
      }
    }
  }

  private void read(Line line) {
    if (Headings.isHeader(line.cells())) {
      header = new Headings(file, line.cells());
      sawHeader = true;
    } else if (header != null && !line.isBlank()) {
      ExportedRow row = new ExportedRow(file, header, line, viewColumns);
      if (row.wasExported()) {
        Reading reading = reading(row);
        edits.readAs(reading);
        Output view = view(row);
        readCells(new ExportedRow(file, header, line, viewColumns), view, reading);
      } else if (row.looksLikeData()) {
        edits.refuse(
            row.refusal(
                "this row was not exported, or has lost its last columns; rows cannot be added"));
      }
    }
  }

  private Reading reading(ExportedRow row) {
    return readings.computeIfAbsent(
        row.cell(TableFormat.FORMAT).strip(),
        format ->
            TableFormat.reading(format)
                .orElseThrow(
                    () ->
                        row.unreadable(
                            "its `"
                                + TableFormat.FORMAT
                                + "` is "
                                + Texts.quote(format)
                                + ", and this aqlc reads "
                                + TableFormat.VERSION
                                + "; the table is from a later aqlc, or the row's cells have"
                                + " shifted")));
  }

  private Output view(ExportedRow row) {
    String name = row.cell(TableFormat.VIEW);
    if (output == null) {
      output = views.apply(name.strip());
      viewColumns = output.view().columnNames();
    }
    if (!output.name().strip().equals(name.strip())) {
      throw row.unreadable("it belongs to the view `" + name + "`, not to `" + output.name() + "`");
    }
    return output;
  }

  private void readCells(ExportedRow row, Output view, Reading reading) {
    List<String> exact =
        TableFormat.exactValues(row.cell(TableFormat.EXACT).strip())
            .filter(values -> values.size() == view.columns().size())
            .orElseThrow(
                () ->
                    row.unreadable(
                        "its `"
                            + TableFormat.EXACT
                            + "` has been changed, or the view has had its columns changed since"
                            + " the export"));
    for (int c = 0; c < exact.size(); c++) {
      String name = view.columnName(c);
      boolean updatable = view.updatable().contains(c);
      ChangedCell cell =
          updatable || row.has(name) ? ChangedCell.of(row, name, exact.get(c)).orElse(null) : null;
      if (cell == null || (cell.isUntouched() && (!updatable || policy == Reformatting.IGNORE))) {
        continue;
      }
      if (!updatable) {
        edits.refuse(row.refusal(Rewriter.notUpdatable(view, c)));
      } else if (policy == Reformatting.STOP && cell.isReformatted()) {
        edits.refuse(row.refusal(cell.describeReformatting(name)));
      } else if (row.cell(name + ".begin").isBlank()) {
        edits.refuse(
            row.refusal(
                "`"
                    + name
                    + "` "
                    + (cell.old().isEmpty() ? "is null" : "lies in another text")
                    + " in this row, so it has no place in the document"));
      } else {
        edits.add(
            row.document(),
            row.cell(TableFormat.DIGEST).strip(),
            reading,
            new CellEdit(
                row.place(),
                c,
                new Span(row.offset(name + ".begin"), row.offset(name + ".end")),
                cell.old(),
                cell.typedValue()));
      }
    }
  }

  /** Whether a file is an exported table, edited or not. {@code start} is at least its start. */
  public static boolean isTable(Path file, byte[] start) {
    String head = new String(start, 0, Math.min(start.length, Encoding.SNIFF), ISO_8859_1);
    boolean zip = Sheets.isZip(start);
    if (!zip
        && !head.contains("aqlc.")
        && !head.contains("AQLC.")
        && !head.contains("Aqlc.")
        && !head.contains("a\0q\0l\0c\0.")) {
      return false;
    }
    try {
      // The headings read the same in every code page.
      return new Sheets(file, zip ? null : ISO_8859_1).hasHeader();
    } catch (InputException e) {
      return false;
    }
  }
}
