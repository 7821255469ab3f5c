package dev.aqlc;

import dev.aqlc.automata.Budget;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.engine.TooManyRows;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Span;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.table.EditedTable;
import dev.aqlc.table.Reformatting;
import dev.aqlc.table.TableWriter;
import dev.aqlc.writeback.CellEdit;
import dev.aqlc.writeback.EditSource;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.UpdateFunctions;
import dev.aqlc.writeback.WriteBack;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An output view of a {@link Program}. */
public final class View implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient Program program;
  private final transient Plan plan;
  private final transient Output output;
  private final transient boolean allowsUnstable;
  private transient volatile @Nullable Rewriter rewriter;
  private transient volatile @Nullable CheckResult checked;

  View(Program program, Plan plan, Output output, boolean allowsUnstable) {
    this.program = program;
    this.plan = plan;
    this.output = output;
    this.allowsUnstable = allowsUnstable;
  }

  /** The name that it is output under. */
  public String name() {
    return output.name();
  }

  /** The names of its columns, in order. */
  public List<String> columns() {
    return output.view().columnNames();
  }

  /** The columns that may be edited. */
  public List<String> updatableColumns() {
    return output.updatable().stream().map(output::columnName).toList();
  }

  /** Decides whether the view is stable, with the default budget. The result is remembered. */
  public CheckResult check() {
    CheckResult result = checked;
    if (result == null) {
      result = check(Budget.DEFAULT);
      checked = result;
    }
    return result;
  }

  /** Decides whether the view is stable, with a budget counted in automaton states. */
  public CheckResult check(long budget) {
    return new CheckResult(new Checker(plan, CheckOptions.verdictOnly(budget)).check(output));
  }

  /**
   * The rows of a document, distinct and sorted by position.
   *
   * @throws IllegalArgumentException if an operator gives more than 20 million rows
   */
  public List<Row> extract(String document) {
    Table table = withinLimits(() -> rewriter().extract(document));
    List<String> columns = columns();
    return IntStream.range(0, table.size()).mapToObj(row -> new Row(columns, table, row)).toList();
  }

  /**
   * Writes edits into a document, and confirms that the result gives the edited rows.
   *
   * @return the new text
   * @throws RefusedException if the view is not stable, or an edit is not allowed or not clean
   */
  public String apply(String document, Collection<Edit> edits) {
    requireStable();
    List<CellEdit> cells =
        edits.stream()
            .map(
                edit ->
                    new CellEdit(
                        "the edit at " + edit.begin() + ".." + edit.end(),
                        column(edit.column()),
                        new Span(edit.begin(), edit.end()),
                        edit.oldValue(),
                        edit.newValue()))
            .toList();
    return accepted(
        withinLimits(() -> rewriter().rewrite("", rewriter().extract(document), cells)));
  }

  /**
   * Passes each value of some columns through that column's function, as {@link #apply} would.
   *
   * @return the new text
   * @throws RefusedException if the view is not stable, or an edit is not allowed or not clean
   */
  public String clean(String document, Map<String, UnaryOperator<String>> functions) {
    requireStable();
    return accepted(withinLimits(() -> functions(functions).rewrite("", document, rewriter())));
  }

  /**
   * Cleans a file or a folder of files, as {@code aqlc clean} does. Each function has to give the
   * same result every time, since documents are checked before any is written.
   *
   * @param out the folder for a full copy, or {@code docs} itself to edit in place
   * @return the number of cells that were changed
   * @throws RefusedException if anything is refused, in which case nothing has been written
   */
  public long clean(Path docs, Path out, Map<String, UnaryOperator<String>> functions)
      throws IOException {
    UpdateFunctions source = functions(functions);
    return writeBack(docs, out, () -> source);
  }

  /**
   * Writes the table of a file or folder, as {@code aqlc extract} does: XLSX if the name ends so,
   * and otherwise CSV.
   */
  public void export(Path docs, Path table) throws IOException {
    try {
      List<String> notes = new ArrayList<>();
      Extractions run =
          new Extractions(List.of(output), new Corpus(docs), Reading.DEFAULT, 1, notes::add);
      AtomicFiles.write(
          table,
          stream -> {
            try (TableWriter writer =
                new TableWriter(
                    output,
                    Reading.DEFAULT,
                    table.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx"),
                    stream)) {
              if (run.run(
                      (name, document) ->
                          new Extracted(
                              name, document, List.of(rewriter().extract(document.text()))),
                      writer::write)
                  > 0) {
                throw new InputException(String.join("; ", notes));
              }
            }
          });
    } catch (InputException e) {
      throw new IOException(e.reason(), e);
    }
  }

  /**
   * Writes the changed cells of an exported table into its documents, as {@code aqlc apply} does.
   *
   * @param out the folder for a full copy, or {@code docs} itself to edit in place
   * @return the number of cells that were changed
   * @throws RefusedException if anything is refused, in which case nothing has been written
   */
  public long apply(Path table, Path docs, Path out) throws IOException {
    return writeBack(docs, out, () -> new EditedTable(table, name -> output, Reformatting.STOP));
  }

  /** This view, but willing to write although it is not stable. Each document is still verified. */
  public View allowingUnstable() {
    return new View(program, plan, output, true);
  }

  @Override
  public String toString() {
    return name() + columns();
  }

  private long writeBack(Path docs, Path out, Supplier<EditSource> source) throws IOException {
    requireStable();
    try {
      WriteBack.Summary summary =
          new WriteBack(new Corpus(docs), source.get(), rewriter(), 1, note -> {})
              .run(out.equals(docs) ? new WriteBack.InPlace() : new WriteBack.Copy(out), false);
      requireNone(summary.refusals());
      return summary.cells();
    } catch (InputException e) {
      throw new IOException(e.reason(), e);
    }
  }

  private UpdateFunctions functions(Map<String, UnaryOperator<String>> functions) {
    UpdateFunctions all = new UpdateFunctions(output, Reading.DEFAULT);
    new TreeMap<>(functions)
        .forEach((name, function) -> all.add(output.columnName(column(name)), "Java", function));
    return all;
  }

  private int column(String name) {
    return Row.indexOf(name, columns());
  }

  private void requireStable() {
    if (!allowsUnstable && !check().verdict().passes()) {
      throw new RefusedException(
          List.of("`" + name() + "` is not stable: " + check().problems().get(0).message()));
    }
  }

  private static String accepted(Rewriter.Result result) {
    requireNone(result.refusals());
    return result.text();
  }

  private static void requireNone(List<Refusal> refusals) {
    if (!refusals.isEmpty()) {
      throw new RefusedException(refusals.stream().map(Refusal::toString).toList());
    }
  }

  private static <T> T withinLimits(Supplier<T> work) {
    try {
      return work.get();
    } catch (TooManyRows e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private Rewriter rewriter() {
    Rewriter result = rewriter;
    if (result == null) {
      result = new Rewriter(output, Engine.DEFAULT_MAX_ROWS);
      rewriter = result;
    }
    return result;
  }

  private record Serialised(Program program, String name, boolean allowsUnstable)
      implements Serializable {
    private Object readResolve() {
      return allowsUnstable ? program.view(name).allowingUnstable() : program.view(name);
    }
  }

  private Object writeReplace() {
    return new Serialised(program, name(), allowsUnstable);
  }
}
