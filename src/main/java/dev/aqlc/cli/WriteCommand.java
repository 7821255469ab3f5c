package dev.aqlc.cli;

import dev.aqlc.corpus.Review;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.driver.Cleaning;
import dev.aqlc.driver.NotStable;
import dev.aqlc.driver.Run;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Judgement;
import dev.aqlc.writeback.Refusals;
import dev.aqlc.writeback.Summary;
import dev.aqlc.writeback.WriteBack;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code apply} and {@code clean} share: the check, the destination, and the summary. */
abstract class WriteCommand extends Action {
  private static final int MAX_SHOWN = 100;

  static final class Destination {
    @Option(
        names = "--out",
        required = true,
        paramLabel = "DIR",
        description = "Write a full cleaned copy into DIR, or with - to standard output.")
    @Nullable Path folder;

    @Option(
        names = "--in-place",
        required = true,
        description = "Replace each document atomically.")
    boolean inPlace;

    @Option(
        names = "--dry-run",
        required = true,
        description = "Write nothing. Show the changes, or in a pipe a unified diff.")
    boolean dryRun;
  }

  @Parameters(
      index = "0",
      paramLabel = "PROGRAM",
      description = "An .aql file, a module's folder or a folder of modules.")
  Path path;

  @ArgGroup(multiplicity = "1")
  Destination destination;

  @Option(
      names = "--view",
      paramLabel = "V",
      description = "The output view, if there are several.")
  @Nullable String view;

  @Option(
      names = "--allow-unstable",
      description = "Write although the view is not stable. Each document is still verified.")
  boolean allowUnstable;

  @Option(names = "--keep-going", description = "After a refusal, still write the other documents.")
  boolean keepGoing;

  @Option(
      names = "--table-encoding",
      paramLabel = "NAME",
      description =
          "The encoding of a CSV table or map without a byte-order mark (default: detect).")
  @Nullable String tableEncoding;

  @Option(
      names = "--unread",
      paramLabel = "WHAT",
      description =
          "For a file that is not text: copy or skip (default: copy; with a redact, skip and"
              + " fail).")
  WriteBack.@Nullable Unread unread;

  @Option(
      names = "--undo-log",
      paramLabel = "FILE",
      description = "Record the old bytes in a new file, for `aqlc undo`.")
  @Nullable Path undoLog;

  @Mixin DocumentOptions documents;
  @Mixin BudgetOption budget;
  @Mixin ProgramOptions program;

  /** Whether a second run would edit the first one's results. */
  boolean repeatsItself() {
    return false;
  }

  /** What a command asks of the service. */
  interface Job {
    Summary run(Cleaning cleaning, List<Path> docs, WriteBack.Target target);
  }

  /** Runs the job on the service, and tells what came of it. */
  final int writeBack(
      Plan plan, List<Path> docs, boolean keepsUncovered, Terminal terminal, Job job)
      throws IOException {
    if (destination.inPlace && docs.stream().anyMatch(Docs::isPipe)) {
      throw new InputException(
          "cannot rewrite a pipe in place: it is not a regular file; use `--out -`");
    }
    if (destination.dryRun && undoLog != null) {
      throw new InputException(
          "`--dry-run` writes nothing, so there is nothing for `--undo-log` to record");
    }
    WriteBack.Target target =
        destination.inPlace
            ? new WriteBack.Originals()
            : destination.folder == null
                ? new WriteBack.Diffs(diff -> show(diff, terminal))
                : destination.folder.equals(Docs.STANDARD)
                    ? new WriteBack.Pipe(new BufferedOutputStream(terminal.bytes(), 1 << 16))
                    : new WriteBack.Folder(destination.folder);
    Cleaning cleaning =
        new Cleaning(
            new Run(
                new Verdicts(
                    plan, new CheckOptions(false, budget.states(program.project), false, true)),
                documents.options(
                    plan,
                    allowUnstable,
                    keepGoing,
                    new Run.Extras(documents.report(), undoLog, unread, keepsUncovered),
                    terminal),
                terminal,
                terminal.files()));
    try (Docs given = new Docs(docs, true)) {
      Summary summary = job.run(cleaning, given.paths(), target);
      terminal.out().flush();
      return summarise(summary, terminal);
    } catch (NotStable e) {
      Judgement judgement = e.judgement();
      terminal.report(judgement.diagnostics());
      terminal.error(
          (judgement.statement() != null
                  ? judgement.statement().toString()
                  : "`" + judgement.output().name() + "`")
              + " is "
              + judgement.outcome().id()
              + ", so nothing was written; with `--allow-unstable`, the edits that turn out clean"
              + " are written");
      return 1;
    }
  }

  private int summarise(Summary summary, Terminal terminal) {
    Refusals refusals = summary.refusals();
    refusals.first().stream()
        .limit(MAX_SHOWN)
        .forEach(refusal -> terminal.error("refused " + refusal));
    if (refusals.count() > MAX_SHOWN) {
      terminal.note("and " + Texts.count(refusals.count() - MAX_SHOWN, "more refusal"));
    }
    if (!summary.wrote()) {
      boolean helps =
          !keepGoing
              && summary.documents() > refusals.documents()
              && refusals.first().stream().noneMatch(refusal -> refusal.document().isEmpty());
      terminal.printError(
          summary.outcome()
              + (helps ? ". Pass `--keep-going` to write the documents that were not refused." : "")
              + "\n");
      return 1;
    }
    if (repeatsItself() && destination.inPlace && refusals.count() > 0 && summary.changed() > 0) {
      terminal.note(
          "this run is finished, and a new one would apply its functions to the changed documents"
              + " again; if that matters, give it only the refused ones");
    }
    if (summary.failsOnUnread()) {
      terminal.error(
          "nothing was masked in "
              + Texts.count(summary.unread().size(), "file")
              + " that could not be read; pass `--unread skip` or `--unread copy` to accept that");
    }
    for (Review.Count count : summary.details()) {
      terminal.printError(
          "  "
              + Texts.escape(count.rule())
              + ": "
              + count.counts().entrySet().stream()
                  .map(each -> Texts.number(each.getValue()) + " " + each.getKey())
                  .collect(Collectors.joining(", "))
              + "\n");
    }
    terminal.printError(Texts.escape(summary.outcome()) + "\n");
    return refusals.count() == 0 && !summary.failsOnUnread() ? 0 : 1;
  }

  /**
   * A diff stays exact for {@code patch}, but a terminal is spared the documents' control
   * characters and long lines.
   */
  private static void show(WriteBack.Diff diff, Terminal terminal) {
    try {
      if (!terminal.outIsTerminal()) {
        diff.writeTo(terminal.bytes());
        return;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    boolean colour = terminal.colour();
    diff.forEachChange(
        change ->
            terminal.print(
                Renderer.paint(
                        Texts.escape(change.document()) + ":" + change.line() + ":", "36", colour)
                    + " "
                    + brief(change.before())
                    + Renderer.paint("[-" + brief(change.old()) + "-]", "31", colour)
                    + Renderer.paint("{+" + brief(change.value()) + "+}", "32", colour)
                    + brief(change.after())
                    + "\n"));
  }

  private static String brief(String text) {
    return Texts.escape(
        text.codePointCount(0, text.length()) <= 100
            ? text
            : text.substring(0, text.offsetByCodePoints(0, 100)) + "...");
  }
}
