package dev.aqlc;

import static dev.aqlc.ApiFiles.accepted;
import static dev.aqlc.ApiFiles.cells;
import static dev.aqlc.ApiFiles.onFiles;
import static dev.aqlc.ApiFiles.refused;
import static dev.aqlc.ApiFiles.target;
import static dev.aqlc.ApiFiles.withinLimits;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Reading;
import dev.aqlc.driver.Cleaning;
import dev.aqlc.driver.Extracting;
import dev.aqlc.driver.NotStable;
import dev.aqlc.driver.Requirements;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.table.Reformatting;
import dev.aqlc.table.TableReader;
import dev.aqlc.table.TableWriter;
import dev.aqlc.writeback.CellEdit;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.UpdateFunctions;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An output view of a {@link Program}. */
public final class View implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient Program program;
  private final transient Verdicts verdicts;
  private final transient Output output;
  private final transient boolean allowsUnstable;
  private final transient DocumentData data;
  private final transient Row.Columns columns;
  private transient volatile @Nullable Rewriter rewriter;
  private transient volatile Engine.@Nullable Reader reader;

  View(
      Program program,
      Verdicts verdicts,
      Output output,
      boolean allowsUnstable,
      DocumentData data) {
    this.data = data;
    this.program = program;
    this.verdicts = verdicts;
    this.output = output;
    columns = new Row.Columns(output.view().columnNames());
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
    return new CheckResult(verdicts.of(output));
  }

  /** Decides whether the view is stable, with a budget counted in automaton states. */
  public CheckResult check(long budget) {
    return new CheckResult(
        new Verdicts(verdicts.plan(), CheckOptions.verdictOnly(budget)).of(output));
  }

  /**
   * The rows of a document, distinct, and sorted by position unless the view has an {@code order
   * by}. Asking a program's views about one document in turn, on one thread, works out what they
   * share only once.
   *
   * @throws IllegalArgumentException if an operator gives more than 20 million rows, or a function
   *     fails
   * @throws IllegalStateException if the view needs {@link Externals} or {@link DocumentData} that
   *     it was not given
   */
  public List<Row> extract(String document) {
    Engine.Reader known = reader;
    if (known == null) {
      requireRunnable();
      known =
          program.engine().reader(output.view(), attachments().of(""), program.views().size() > 1);
      reader = known;
    }
    Engine.Reader ready = known;
    return RowList.of(columns, withinLimits(() -> ready.extract(document)));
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
        withinLimits(() -> rewriter().rewrite("", rewriter().extract("", document), cells)));
  }

  /**
   * Passes each value of some columns through that column's function, as {@link #apply} would.
   *
   * @return the new text
   * @throws RefusedException if the view is not stable, or an edit is not allowed or not clean
   */
  public String clean(String document, Map<String, UnaryOperator<String>> functions) {
    requireStable();
    return accepted(
        withinLimits(
            () -> functions(functions, Reading.DEFAULT).rewrite("", document, rewriter())));
  }

  /**
   * Cleans a file or a folder of files, as {@code aqlc clean} does. Each function has to give the
   * same result every time, since documents are checked before any is written.
   *
   * @param out the folder for a full copy, or {@code docs} itself to edit in place
   * @return the number of cells that were changed
   * @throws RefusedException if anything is refused. Nothing has then been written, unless the
   *     reason is that a document changed during the run.
   */
  public long clean(Path docs, Path out, Map<String, UnaryOperator<String>> functions)
      throws IOException {
    return clean(docs, out, functions, FileOptions.defaults());
  }

  /** Like {@link #clean(Path, Path, Map)}, with options. */
  public long clean(
      Path docs, Path out, Map<String, UnaryOperator<String>> functions, FileOptions options)
      throws IOException {
    UpdateFunctions source = functions(functions, options.reading);
    return cells(onFiles(() -> cleaning(options).clean(source, List.of(docs), target(docs, out))));
  }

  /**
   * Writes the table of a file or folder, as {@code aqlc extract} does: XLSX or TSV if the name
   * ends so, and otherwise CSV.
   */
  public void export(Path docs, Path table) throws IOException {
    export(docs, table, FileOptions.defaults());
  }

  /**
   * Like {@link #export(Path, Path)}, with options. If a document cannot be read, the table is not
   * written.
   */
  public void export(Path docs, Path table, FileOptions options) throws IOException {

    Extracting.Sink sink = Extracting.Sink.whole(table);
    onFiles(
        () ->
            new Extracting(ApiFiles.run(verdicts, options, allowsUnstable, attachments()))
                .extract(
                    List.of(output),
                    List.of(docs),
                    sink,
                    out ->
                        new TableWriter(
                            output,
                            options.reading,
                            TableWriter.Kind.of(table),
                            TableWriter.Medium.FILE,
                            out)));
  }

  /**
   * Writes the changed cells of an exported table into its documents, as {@code aqlc apply} does.
   *
   * @param out the folder for a full copy, or {@code docs} itself to edit in place
   * @return the number of cells that were changed
   * @throws RefusedException if anything is refused. Nothing has then been written, unless the
   *     reason is that a document changed during the run.
   */
  public long apply(Path table, Path docs, Path out) throws IOException {
    return apply(table, docs, out, FileOptions.defaults());
  }

  /** Like {@link #apply(Path, Path, Path)}, with options. */
  public long apply(Path table, Path docs, Path out, FileOptions options) throws IOException {
    return cells(
        onFiles(
            () ->
                cleaning(options)
                    .apply(
                        table,
                        name -> output,
                        new TableReader.Options(Reformatting.STOP, options.tableEncoding),
                        List.of(docs),
                        target(docs, out))));
  }

  /** This view, but willing to write although it is not stable. Each document is still verified. */
  public View allowingUnstable() {
    return new View(program, verdicts, output, true, data);
  }

  /**
   * This view, for documents that come with these columns and external views.
   *
   * @throws IllegalArgumentException if the program has no such external view
   */
  public View with(DocumentData given) {
    try {
      given.attachments().requireDeclaredIn(verdicts.plan());
    } catch (InputException e) {
      throw new IllegalArgumentException(e.reason(), e);
    }
    return new View(program, verdicts, output, allowsUnstable, given);
  }

  @Override
  public String toString() {
    return name() + columns();
  }

  private Cleaning cleaning(FileOptions options) {
    return ApiFiles.cleaning(verdicts, options, allowsUnstable, attachments());
  }

  private Attachments attachments() {
    return data.attachments().with(program.key());
  }

  private UpdateFunctions functions(Map<String, UnaryOperator<String>> functions, Reading reading) {
    UpdateFunctions all = new UpdateFunctions(output, reading);
    new TreeMap<>(functions)
        .forEach((name, function) -> all.add(output.columnName(column(name)), "Java", function));
    return all;
  }

  private int column(String name) {
    return Row.indexOf(name, columns());
  }

  private void requireStable() {
    try {
      cleaning(FileOptions.defaults()).requireStable(output);
    } catch (NotStable e) {
      throw refused(e);
    }
  }

  private void requireRunnable() {
    Requirements.unmet(output, attachments())
        .ifPresent(
            unmet -> {
              throw new IllegalStateException(
                  "cannot run `"
                      + name()
                      + "`: "
                      + unmet.getMessage()
                      + (unmet.hasAdvice() ? "; see Program.with and View.with" : ""),
                  unmet);
            });
  }

  private Rewriter rewriter() {
    Rewriter result = rewriter;
    if (result == null) {
      requireRunnable();
      result = program.rewriter(output).with(attachments());
      rewriter = result;
    }
    return result;
  }

  /** What the first release wrote has no data. */
  private record Serialised(
      Program program, String name, boolean allowsUnstable, @Nullable DocumentData data)
      implements Serializable {
    private Object readResolve() {
      View view = data == null ? program.view(name) : program.view(name).with(data);
      return allowsUnstable ? view.allowingUnstable() : view;
    }
  }

  private Object writeReplace() {
    return new Serialised(program, name(), allowsUnstable, data);
  }
}
