package dev.aqlc.driver;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Listener;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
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
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The service behind {@code apply}, {@code clean} and {@code undo}, on the command line and in the
 * API.
 */
public final class Cleaning {
  private final Run run;
  private final Verdicts verdicts;
  private final Run.Options options;

  public Cleaning(Run run) {
    this.run = run;
    verdicts = run.verdicts();
    options = run.options();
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
    RunFiles files = run.files();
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
    RunFiles files = run.files();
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
        run.files(),
        target,
        page -> {
          Requirements.requireFor(plan.statements(), run.given(), page);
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
    Requirements.require(List.of(output), run.given(), page);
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
        Requirements.unmet(other, run.given())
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
    Corpus corpus = run.corpus(docs, files);
    if (target instanceof WriteBack.Folder folder) {
      files.requireOutside(folder.path());
    }
    Run.Extras extras = options.extras();
    try (Reviewing page = new Reviewing(extras.report(), run.listener())) {
      Editing editing = edits.apply(page);
      if (!options.attachments().byDocument().isEmpty()) {
        run.noteStrayMetadata(corpus.entries(note -> {}));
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
      run.noteSharedPseudonyms(page);
      page.finish(
          "Cleaning " + Run.names(docs),
          summary.outcome(),
          summary.counts(),
          summary.refusals().first().stream().map(Refusal::toString).toList());
      return summary;
    }
  }
}
