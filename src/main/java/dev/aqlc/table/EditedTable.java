package dev.aqlc.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Reading;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.writeback.CellEdit;
import dev.aqlc.writeback.EditSource;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.Rewriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The edits in a table that was exported and then changed. Only rows with an edit are kept, so
 * memory follows the edits.
 */
public final class EditedTable implements EditSource {
  /** The edits for one document, with spans in its decoded text. */
  private record Batch(String digest, Reading reading, List<CellEdit> edits) {}

  private static final Pattern LINE_END = Pattern.compile("\r+\n?");
  private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]00?$");
  private static final Pattern OFFSET =
      Pattern.compile("\\d{1,10}|\\d{1,3}([., '\u00A0\u202F]\\d{3}){1,2}");
  private static final Pattern GROUPING = Pattern.compile("\\D");

  private final Path file;
  private final Function<String, Output> views;
  private final Reformatting policy;
  private final Map<String, Batch> batches = new TreeMap<>();
  private final List<Refusal> refusals = new ArrayList<>();
  private final Map<String, Reading> readings = new HashMap<>();
  private @Nullable Headings header;
  private List<String> viewColumns = List.of();
  private boolean sawHeader;
  private @Nullable Output output;

  /** Reads a table. {@code views} gives the view that the table names, or throws. */
  public EditedTable(Path file, Function<String, Output> views, Reformatting policy) {
    this.file = file;
    this.views = views;
    this.policy = policy;
    Sheets.read(
        file,
        cells -> Headings.isHeader(cells) ? 1 : 0,
        new Sheets.Visitor() {
          @Override
          public void startSheet() {
            header = null;
          }

          @Override
          public void row(Sheets.Line line) {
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

  private void read(Sheets.Line line) {
    if (Headings.isHeader(line.cells())) {
      header = new Headings(file, line.cells());
      sawHeader = true;
    } else if (header != null && !line.isBlank()) {
      String format = cell(line, TableFormat.FORMAT).strip();
      if (format.isEmpty()
          && cell(line, TableFormat.DIGEST).isBlank()
          && cell(line, TableFormat.EXACT).isBlank()) {
        // A note or a total below the table has no offsets, and a row that was cut short or made up
        // has.
        if (requireNonNull(header).names().stream()
                .anyMatch(name -> name.endsWith(".begin") && !cell(line, name).isBlank())
            || (output != null
                && !cell(line, TableFormat.DOC).isBlank()
                && line.cells().stream().filter(cell -> !cell.isBlank()).count() > 1)) {
          refusals.add(
              new Refusal(
                  cell(line, TableFormat.DOC),
                  line.place(),
                  "this row was not exported, or has lost its last columns; rows cannot be added"));
        }
        return;
      }
      Reading reading =
          readings.computeIfAbsent(
              format,
              key ->
                  TableFormat.reading(key)
                      .orElseThrow(
                          () ->
                              unreadable(
                                  line,
                                  "its `"
                                      + TableFormat.FORMAT
                                      + "` is "
                                      + Texts.quote(format)
                                      + ", and this aqlc reads "
                                      + TableFormat.VERSION
                                      + "; the table is from a later aqlc, or the row's cells have"
                                      + " shifted")));
      readEdits(line, view(line), reading);
    }
  }

  private Output view(Sheets.Line line) {
    String name = cell(line, TableFormat.VIEW);
    if (output == null) {
      output = views.apply(name.strip());
      viewColumns = output.view().columnNames();
    }
    if (!output.name().strip().equals(name.strip())) {
      throw unreadable(
          line, "it belongs to the view `" + name + "`, not to `" + output.name() + "`");
    }
    return output;
  }

  private void readEdits(Sheets.Line line, Output view, Reading reading) {
    String document = cell(line, TableFormat.DOC);
    List<String> exact =
        TableFormat.exactValues(cell(line, TableFormat.EXACT).strip())
            .filter(values -> values.size() == view.columns().size())
            .orElseThrow(
                () ->
                    unreadable(
                        line,
                        "its `"
                            + TableFormat.EXACT
                            + "` has been changed, or the view has had its columns changed since"
                            + " the export"));
    for (int c = 0; c < exact.size(); c++) {
      String name = view.columnName(c);
      if (!view.updatable().contains(c) && index(name) == Headings.ABSENT) {
        continue;
      }
      String old = exact.get(c);
      String value = cell(line, name);
      String copy = index(name + ".old") == Headings.ABSENT ? old : cell(line, name + ".old");
      // Saving a file can change every line end in it, those inside cells too.
      if (value.equals(old)
          || (value.equals(copy) && unifyLineEnds(value).equals(unifyLineEnds(old)))
          || value.equals(new String(old.getBytes(UTF_8), UTF_8))) {
        continue;
      }
      boolean copyChanged = !unifyLineEnds(copy).equals(unifyLineEnds(old));
      Optional<String> suspicion =
          line.typed().contains(index(name))
              ? Optional.of("a cell that is not typed as text")
              : Reformatting.suspect(old, value);
      boolean untouched = suspicion.isPresent() || (copyChanged && value.equals(copy));
      if (!view.updatable().contains(c)) {
        if (!untouched) {
          refusals.add(new Refusal(document, line.place(), Rewriter.notUpdatable(view, c)));
        }
      } else if (policy == Reformatting.STOP && (untouched || copyChanged)) {
        refusals.add(
            new Refusal(
                document,
                line.place(),
                "a spreadsheet seems to have rewritten `"
                    + name
                    + "` from "
                    + Texts.quote(old)
                    + " to "
                    + Texts.quote(untouched ? value : copy)
                    + suspicion.map(what -> " (" + what + ")").orElse("")
                    + "; export as XLSX, or pass `--reformatted ignore` to keep such values or"
                    + " `--reformatted write` to confirm them"));
      } else if (policy != Reformatting.IGNORE || !untouched) {
        addEdit(line, document, reading, c, name, old, value);
      }
    }
  }

  private void addEdit(
      Sheets.Line line,
      String document,
      Reading reading,
      int column,
      String name,
      String old,
      String value) {
    if (cell(line, name + ".begin").isBlank()) {
      refusals.add(
          new Refusal(
              document,
              line.place(),
              "`" + name + "` is null in this row, so it has no place in the document"));
      return;
    }
    Span span = new Span(offset(line, name + ".begin"), offset(line, name + ".end"));
    String digest = cell(line, TableFormat.DIGEST).strip();
    Batch batch =
        batches.computeIfAbsent(document, key -> new Batch(digest, reading, new ArrayList<>()));
    if (batch.digest().equals(digest) && batch.reading().equals(reading)) {
      batch.edits().add(new CellEdit(line.place(), column, span, old, value));
    } else {
      refusals.add(
          new Refusal(
              document,
              line.place(),
              "it comes from another export of the document than "
                  + batch.edits().get(0).origin()));
    }
  }

  private static String unifyLineEnds(String text) {
    return LINE_END.matcher(text).replaceAll("\n");
  }

  /** Allows the grouping and the zero decimals that a spreadsheet may add. */
  private int offset(Sheets.Line line, String heading) {
    String text = ZERO_DECIMALS.matcher(cell(line, heading).strip()).replaceFirst("");
    String digits = GROUPING.matcher(text).replaceAll("");
    if (!OFFSET.matcher(text).matches() || Long.parseLong(digits) > TextFile.MAX_BYTES) {
      throw unreadable(
          line, "its `" + heading + "` is " + Texts.quote(text) + ", which is not an offset");
    }
    return Integer.parseInt(digits);
  }

  private int index(String heading) {
    return requireNonNull(header).index(heading, viewColumns);
  }

  private String cell(Sheets.Line line, String heading) {
    int index = index(heading);
    if (index == Headings.ABSENT) {
      throw new InputException(
          "cannot read " + file + ": it has no column headed `" + heading + "`");
    }
    return line.cell(index);
  }

  private InputException unreadable(Sheets.Line line, String why) {
    return new InputException("cannot read " + line.place() + " of " + file + ": " + why);
  }

  @Override
  public List<Refusal> refusals(Corpus corpus, Set<String> names) {
    List<Refusal> all = new ArrayList<>(refusals);
    batches.forEach(
        (name, batch) -> {
          if (!names.contains(name)) {
            all.add(new Refusal(name, batch.edits().get(0).origin(), corpus.whyMissing(name)));
          }
        });
    return all;
  }

  @Override
  public @Nullable Reading reading(String name) {
    Batch batch = batches.get(name);
    return batch == null ? null : batch.reading();
  }

  @Override
  public Rewriter.Result rewrite(String name, Document document, Rewriter rewriter) {
    Batch batch = requireNonNull(batches.get(name));
    String text = document.text();
    if (!TableFormat.digest(text).equals(batch.digest())) {
      return new Rewriter.Result(
          text,
          List.of(),
          List.of(),
          isApplied(batch, document)
              ? List.of()
              : List.of(
                  new Refusal(
                      name,
                      batch.edits().get(0).origin(),
                      "the document has changed since the export; extract again")));
    }
    return rewriter.rewrite(
        name,
        rewriter.extract(text),
        batch.edits().stream()
            .map(
                edit ->
                    new CellEdit(
                        edit.origin(),
                        edit.column(),
                        new Span(
                            document.textOffset(edit.span().begin()),
                            document.textOffset(edit.span().end())),
                        edit.oldValue(),
                        edit.newValue()))
            .toList());
  }

  /**
   * Whether undoing the edits gives back the exported text, which is how a second run knows what
   * the first one did.
   */
  private static boolean isApplied(Batch batch, Document document) {
    String text = document.text();
    StringBuilder undone = new StringBuilder();
    int at = 0;
    Span previous = new Span(0, 0);
    boolean first = true;
    for (CellEdit edit :
        batch.edits().stream().sorted(Comparator.comparing(CellEdit::span, Span.ORDER)).toList()) {
      if (first || !edit.span().equals(previous)) {
        long decodedBegin =
            (long) document.decodedOffset(at) + edit.span().begin() - previous.end();
        int begin =
            decodedBegin > document.decoded().length()
                ? -1
                : document.textOffset((int) decodedBegin);
        if (begin < at || !text.startsWith(edit.newValue(), begin)) {
          return false;
        }
        undone.append(text, at, begin).append(edit.oldValue());
        at = begin + edit.newValue().length();
      }
      previous = edit.span();
      first = false;
    }
    return TableFormat.digest(undone.append(text, at, text.length()).toString())
        .equals(batch.digest());
  }
}
