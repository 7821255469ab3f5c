package dev.aqlc.cli;

import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.driver.Cleaning;
import dev.aqlc.driver.NotStable;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Judgement;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.WriteBack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code apply} and {@code clean} share: the check, the destination, and the summary. */
abstract class WriteCommand extends Action {
  private static final int MAX_SHOWN = 100;
  private static final int MAX_NAMED = 10;

  static final class Destination {
    @Option(
        names = "--out",
        required = true,
        paramLabel = "DIR",
        description = "Write a full cleaned copy into DIR.")
    @Nullable Path folder;

    @Option(
        names = "--in-place",
        required = true,
        description = "Replace each document atomically.")
    boolean inPlace;

    @Option(
        names = "--dry-run",
        required = true,
        description = "Write nothing, and show a unified diff.")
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

  @Mixin DocumentOptions documents;
  @Mixin BudgetOption budget;
  @Mixin ProgramOptions program;

  /** Whether a second run would edit the first one's results. */
  boolean repeatsItself() {
    return false;
  }

  /** Runs the job on the service, and tells what came of it. */
  final int writeBack(
      Plan plan, Terminal terminal, BiFunction<Cleaning, WriteBack.Target, WriteBack.Summary> job)
      throws IOException {
    WriteBack.Target target =
        destination.inPlace
            ? new WriteBack.Originals()
            : destination.folder != null
                ? new WriteBack.Folder(destination.folder)
                : new WriteBack.Diffs(diff -> show(diff, terminal));
    Cleaning cleaning =
        new Cleaning(
            new Verdicts(plan, new CheckOptions(false, budget.states(), false, true)),
            documents.options(plan, allowUnstable, keepGoing),
            terminal,
            terminal.files());
    try {
      WriteBack.Summary summary = job.apply(cleaning, target);
      terminal.out().flush();
      return summarise(summary, terminal);
    } catch (NotStable e) {
      Judgement judgement = e.judgement();
      terminal.report(judgement.diagnostics());
      terminal.error(
          "`"
              + judgement.output().name()
              + "` is "
              + judgement.outcome().id()
              + ", so nothing was written; with `--allow-unstable`, the edits that turn out clean"
              + " are written");
      return 1;
    }
  }

  private int summarise(WriteBack.Summary summary, Terminal terminal) {
    List<Refusal> refusals = summary.refusals();
    refusals.stream().limit(MAX_SHOWN).forEach(refusal -> terminal.error("refused " + refusal));
    if (refusals.size() > MAX_SHOWN) {
      terminal.note("and " + Texts.count(refusals.size() - MAX_SHOWN, "more refusal"));
    }
    if (!summary.wrote()) {
      boolean helps =
          !keepGoing
              && summary.documents() > refused(summary)
              && refusals.stream().noneMatch(refusal -> refusal.document().isEmpty());
      terminal.printError(
          Texts.count(refusals.size(), "refusal")
              + "; nothing was written"
              + (helps ? ". Pass `--keep-going` to write the documents that were not refused." : "")
              + "\n");
      return 1;
    }
    if (repeatsItself() && destination.inPlace && !refusals.isEmpty() && summary.changed() > 0) {
      terminal.note(
          "this run is finished, and a new one would apply its functions to the changed documents"
              + " again; if that matters, give it only the refused ones");
    }
    boolean copies = destination.folder != null;
    List<String> unread = summary.unread();
    terminal.printError(
        (destination.dryRun ? "would change " : "changed ")
            + Texts.count(summary.cells(), "cell")
            + " in "
            + Texts.number(summary.changed())
            + " of "
            + Texts.count(summary.documents(), "document")
            + (refusals.isEmpty()
                ? ""
                : "; "
                    + Texts.count(refused(summary), "document")
                    + " refused"
                    + (copies ? " and left out of the copy" : ""))
            + (unread.isEmpty()
                ? ""
                : "; "
                    + Texts.count(unread.size(), "file")
                    + (copies ? " copied unread: " : " not read: ")
                    + Texts.escape(
                        String.join(", ", unread.subList(0, Math.min(unread.size(), MAX_NAMED))))
                    + (unread.size() > MAX_NAMED ? ", and the others above" : ""))
            + "\n");
    return refusals.isEmpty() ? 0 : 1;
  }

  private static long refused(WriteBack.Summary summary) {
    return summary.refusals().stream().map(Refusal::document).distinct().count();
  }

  /**
   * A diff stays exact for {@code patch}, but a terminal is spared the documents' control
   * characters.
   */
  private static void show(WriteBack.Diff diff, Terminal terminal) {
    try {
      if (!terminal.outIsTerminal()) {
        terminal.bytes().write(diff.bytes());
        return;
      }
      for (String line : diff.text().split("\r?\n", 0)) {
        String style =
            line.startsWith("+")
                ? "32"
                : line.startsWith("-") ? "31" : line.startsWith("@") ? "36" : "0";
        terminal
            .out()
            .append(
                Renderer.paint(Texts.escape(line.replace("\t", "    ")), style, terminal.colour()))
            .append('\n');
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
