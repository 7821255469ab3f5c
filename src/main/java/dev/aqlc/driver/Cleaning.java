package dev.aqlc.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.corpus.Review;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.FileNames;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Verb;
import dev.aqlc.table.TableReader;
import dev.aqlc.writeback.Editing;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.StatementPass;
import dev.aqlc.writeback.Summary;
import dev.aqlc.writeback.Undo;
import dev.aqlc.writeback.UpdateFunctions;
import dev.aqlc.writeback.ViewEdits;
import dev.aqlc.writeback.WriteBack;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The service behind {@code extract}, {@code apply} and {@code clean}, on the command line and in
 * the API.
 */
public final class Cleaning {
  /**
   * How a run goes.
   *
   * @param maxRows the most rows that an operator may give for one document
   * @param allowsUnstable whether to write without a verdict; each document is still verified
   * @param keepsGoing whether a refusal holds back only its own document
   */
  public record Options(
      Reading reading,
      int threads,
      int maxRows,
      boolean allowsUnstable,
      boolean keepsGoing,
      Attachments attachments,
      Layout layout,
      Extras extras) {}

  /**
   * What only the command line asks for.
   *
   * @param keepsUncovered whether a match that masking uncovers is written all the same
   */
  public record Extras(
      @Nullable Report report,
      @Nullable Path undoLog,
      WriteBack.@Nullable Unread unread,
      boolean keepsUncovered) {
    public static final Extras NONE = new Extras(null, null, null, false);
  }

  /** A page for reviewing the run. */
  public record Report(Path file, Review.Format format) {}

  /**
   * Where rows go: to a file, which is replaced in one step, or else to a stream.
   *
   * @param needsAll whether a document that cannot be read keeps the file from being written
   */
  public record Sink(@Nullable Path file, OutputStream otherwise, boolean needsAll) {
    public static Sink whole(Path file) {
      return new Sink(file, OutputStream.nullOutputStream(), true);
    }
  }

  private final Verdicts verdicts;
  private final Options options;
  private final Listener listener;

  private final List<Path> streams;

  /**
   * {@code streams} are where the caller's own messages and results go, which may be files among
   * the documents.
   */
  public Cleaning(Verdicts verdicts, Options options, Listener listener, List<Path> streams) {
    this.streams = streams;
    this.verdicts = verdicts;
    this.options = options;
    this.listener = listener;
  }

  /**
   * Writes the rows of some views. Gives the number of documents whose rows are missing; each has
   * had a note.
   */
  public int extract(List<Output> outputs, List<Path> docs, Sink sink, RowWriter.Format format) {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = Engine.withUserCode(views, options.maxRows());
    return write(
        outputs,
        docs,
        sink,
        (run, entries, out, page) -> {
          RowWriter writer = format.open(out);
          run.run(
              entries,
              (name, document) ->
                  new Extracted(
                      name,
                      document,
                      engine.extract(
                          views, document.text(), options.attachments().of(name, document))),
              extracted -> {
                page.extracted(outputs, extracted.tables());
                try {
                  writer.write(extracted);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
          writer.finish();
        });
  }

  /** Like {@link #extract}, but writes only the number of rows. */
  public int count(List<Output> outputs, List<Path> docs, Sink sink) {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = Engine.withUserCode(views, options.maxRows());
    return write(
        outputs,
        docs,
        sink,
        (run, entries, out, page) -> {
          long[] total = {0};
          if (options.extras().report() == null) {
            run.run(
                entries,
                (name, document) ->
                    engine.count(views, document.text(), options.attachments().of(name, document)),
                rows -> total[0] += rows);
          } else {
            run.run(
                entries,
                (name, document) ->
                    engine.extract(
                        views, document.text(), options.attachments().of(name, document)),
                tables -> {
                  page.extracted(outputs, tables);
                  total[0] += tables.stream().mapToLong(Table::size).sum();
                });
          }
          out.write((total[0] + "\n").getBytes(UTF_8));
        });
  }

  private interface Job {
    void run(Extractions run, List<Corpus.Entry> entries, OutputStream out, Reviewing page)
        throws IOException;
  }

  private int write(List<Output> outputs, List<Path> docs, Sink sink, Job job) {
    try (Reviewing page = new Reviewing(options.extras().report(), listener)) {
      Requirements.require(outputs, given(), page);
      Path file = sink.file();
      RunFiles files = files();
      files.output(file, "the output");
      Corpus corpus = corpus(docs, files);
      List<Corpus.Entry> entries = corpus.entries(page::note);
      noteStrayMetadata(entries);
      Extractions run =
          new Extractions(outputs, corpus, options.reading(), options.threads(), page);
      if (file == null) {
        job.run(run, entries, sink.otherwise(), page);
      } else {
        AtomicFiles.write(
            file,
            Access.quoting(entries.stream().map(Corpus.Entry::path).toList(), file),
            out -> {
              job.run(run, entries, out, page);
              if (sink.needsAll() && run.failed() > 0) {
                throw new InputException(String.join("; ", run.failures()));
              }
            });
      }
      noteSharedPseudonyms(page);
      page.finish(
          "Extracting from " + names(docs),
          "read "
              + Texts.count(entries.size(), "file")
              + (run.failed() == 0
                  ? ""
                  : "; the rows of " + Texts.count(run.failed(), "document") + " are missing"),
          List.of(),
          run.failures());
      return run.failed();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String names(List<Path> docs) {
    return FileNames.of(docs.get(0))
        + (docs.size() > 1 ? " and " + Texts.number(docs.size() - 1) + " more" : "");
  }

  private void noteSharedPseudonyms(Listener page) {
    Optional.ofNullable(options.attachments().common().key())
        .ifPresent(key -> key.notes().forEach(page::note));
  }

  private Attachments given() {
    return Requirements.given(verdicts.plan(), options);
  }

  private void noteStrayMetadata(List<Corpus.Entry> entries) {
    Set<String> stray = new TreeSet<>(options.attachments().byDocument().keySet());
    Set<String> names = entries.stream().map(Corpus.Entry::name).collect(Collectors.toSet());
    stray.removeIf(
        name -> names.contains(name) || names.contains(name.replaceFirst(":\\d+:.*", "")));
    if (!stray.isEmpty()) {
      listener.note(
          "the metadata names "
              + Texts.count(stray.size(), "document")
              + " that DOCS does not hold, such as "
              + stray.iterator().next());
    }
  }

  private RunFiles files() {
    return new RunFiles(verdicts.plan(), options.attachments());
  }

  private Corpus corpus(List<Path> docs, RunFiles files) {
    Extras extras = options.extras();
    if (extras.undoLog() != null && Files.isRegularFile(extras.undoLog())) {
      throw new InputException(
          "will not write over "
              + extras.undoLog()
              + ": an earlier run may need it to be undone; choose another name");
    }
    files.output(extras.undoLog(), "the undo log");
    files.output(extras.report() == null ? null : extras.report().file(), "the report");
    return files.corpus(
        docs,
        options.layout().withColumns(verdicts.plan().externals().getOrDefault("column", List.of())),
        streams);
  }

  /**
   * Writes the changed cells of an exported table.
   *
   * @param views gives the view that the table names
   * @throws NotStable unless that is allowed
   */
  public Summary apply(
      Path table,
      Function<String, Output> views,
      TableReader.Options how,
      List<Path> docs,
      WriteBack.Target target) {
    RunFiles files = files();
    files.input(table, "the table");
    return writeBack(
        docs,
        files,
        target,
        page -> {
          TableReader reader = new TableReader(table, how, views, page);
          reader.requireReading(options.reading());
          ViewEdits edits = reader.edits();
          return reader
              .output()
              .map(output -> editing(edits, output, page))
              .orElseGet(() -> Editing.nothing(edits));
        });
  }

  /**
   * Passes columns through their functions.
   *
   * @throws NotStable unless that is allowed
   */
  public Summary clean(UpdateFunctions functions, List<Path> docs, WriteBack.Target target) {
    RunFiles files = files();
    functions.files().forEach(file -> files.input(file, "a map"));
    return writeBack(docs, files, target, page -> editing(functions, functions.output(), page));
  }

  /**
   * Runs the program's statements.
   *
   * @throws NotStable unless that is allowed
   */
  public Summary clean(List<Path> docs, WriteBack.Target target) {
    Plan plan = verdicts.plan();
    return writeBack(
        docs,
        files(),
        target,
        page -> {
          Requirements.requireFor(plan.statements(), given(), page);
          requireStableStatements();
          Key key = options.attachments().common().key();
          String identity =
              List.of(
                      new TreeMap<>(plan.texts()).values(),
                      plan.files().supplies().dictionaries(),
                      plan.files().supplies().tables(),
                      options.layout().fields(),
                      key == null ? "" : key.choose("journal", "", BigInteger.ONE.shiftLeft(64)))
                  .toString();
          return new StatementPass(
                  plan.statements(),
                  options.maxRows(),
                  options.reading(),
                  options.extras().keepsUncovered())
              .editing(
                  identity,
                  others(plan.statements().stream().map(CleaningStatement::target).toList(), page));
        });
  }

  /**
   * Throws {@link NotStable} for the first statement that needs a verdict and is not stable, unless
   * that is allowed.
   */
  public void requireStableStatements() {
    for (CleaningStatement statement : verdicts.plan().statements()) {
      if (!options.allowsUnstable()
          && statement.verb() != Verb.REDACT
          && !verdicts.of(statement).outcome().passes()) {
        throw new NotStable(verdicts.of(statement));
      }
    }
  }

  /** Restores what a log records. */
  public static Undo.Summary undo(Path log, List<Path> docs, Listener listener) {
    OwnFiles own = new OwnFiles();
    own.input(log, "the undo log");
    return new Undo(log, new Corpus(docs, Layout.WHOLE_FILES, own, new ExportedRows()), listener)
        .run();
  }

  /** Throws {@link NotStable}, unless the view is stable or need not be. */
  public void requireStable(Output output) {
    if (!options.allowsUnstable() && !verdicts.of(output).outcome().passes()) {
      throw new NotStable(verdicts.of(output));
    }
  }

  private Editing editing(ViewEdits edits, Output output, Listener page) {
    Requirements.require(List.of(output), given(), page);
    requireStable(output);
    return Editing.of(
        edits,
        new Rewriter(output, options.maxRows(), options.attachments()),
        others(List.of(output), page));
  }

  /** The output views that are not edited, and that can run. */
  private List<Output> others(List<Output> edited, Listener page) {
    List<Output> others = new ArrayList<>();
    for (Output other : verdicts.plan().outputs()) {
      if (edited.stream().noneMatch(output -> other.view().name().equals(output.view().name()))) {
        Requirements.unmet(other, given())
            .ifPresentOrElse(
                unmet ->
                    page.note(
                        "cannot tell whether the edits change `"
                            + other.name()
                            + "`: "
                            + unmet.getMessage()),
                () -> others.add(other));
      }
    }
    return others;
  }

  private Summary writeBack(
      List<Path> docs, RunFiles files, WriteBack.Target target, Function<Listener, Editing> edits) {
    Corpus corpus = corpus(docs, files);
    if (target instanceof WriteBack.Folder folder) {
      files.requireOutside(folder.path());
    }
    Extras extras = options.extras();
    try (Reviewing page = new Reviewing(extras.report(), listener)) {
      Editing editing = edits.apply(page);
      if (!options.attachments().byDocument().isEmpty()) {
        noteStrayMetadata(corpus.entries(note -> {}));
      }
      Summary summary =
          new WriteBack(
                  corpus,
                  editing,
                  new WriteBack.Options(
                      options.threads(),
                      options.maxRows(),
                      options.attachments(),
                      options.keepsGoing(),
                      extras.unread(),
                      extras.undoLog(),
                      page.changes()),
                  page)
              .run(target);
      noteSharedPseudonyms(page);
      page.finish(
          "Cleaning " + names(docs),
          summary.outcome(),
          summary.counts(),
          summary.refusals().first().stream().map(Refusal::toString).toList());
      return summary;
    }
  }
}
