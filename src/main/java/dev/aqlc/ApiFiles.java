package dev.aqlc;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.driver.Cleaning;
import dev.aqlc.driver.NotStable;
import dev.aqlc.driver.Run;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.Judgement;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.Summary;
import dev.aqlc.writeback.WriteBack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** What the API's methods on files have in common. */
final class ApiFiles {
  private ApiFiles() {}

  static Cleaning cleaning(
      Verdicts verdicts, FileOptions options, boolean allowsUnstable, Attachments attachments) {
    return new Cleaning(run(verdicts, options, allowsUnstable, attachments));
  }

  static Run run(
      Verdicts verdicts, FileOptions options, boolean allowsUnstable, Attachments attachments) {
    return new Run(
        verdicts,
        new Run.Options(
            options.reading,
            options.threads,
            Engine.DEFAULT_MAX_ROWS,
            allowsUnstable,
            false,
            attachments,
            options.layout,
            Run.Extras.NONE),
        options.notes::accept,
        List.of());
  }

  static WriteBack.Target target(Path docs, Path out) {
    return out.toAbsolutePath().normalize().equals(docs.toAbsolutePath().normalize())
        ? new WriteBack.Originals()
        : new WriteBack.Folder(out);
  }

  /** Turns the service's exceptions into the API's. */
  static <T> T onFiles(Supplier<T> work) throws IOException {
    try {
      return work.get();
    } catch (NotStable e) {
      throw refused(e);
    } catch (InputException e) {
      throw new IOException(e.reason(), e);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  static long cells(Summary summary) {
    requireNone(summary.refusals().first());
    if (summary.failsOnUnread()) {
      throw new RefusedException(
          summary.unread().stream()
              .map(
                  name ->
                      name
                          + ": it was not read, so nothing in it was masked; the other files have"
                          + " been written")
              .toList());
    }
    return summary.cells();
  }

  static RefusedException refused(NotStable cause) {
    Judgement judgement = cause.judgement();
    return new RefusedException(
        List.of(
            (judgement.statement() != null
                    ? judgement.statement().toString()
                    : "`" + judgement.output().name() + "`")
                + " is not stable: "
                + judgement.diagnostics().get(0).message()));
  }

  static String accepted(Rewriter.Result result) {
    requireNone(result.refusals());
    return result.text();
  }

  private static void requireNone(List<Refusal> refusals) {
    if (!refusals.isEmpty()) {
      throw new RefusedException(refusals.stream().map(Refusal::toString).toList());
    }
  }

  static <T> T withinLimits(Supplier<T> work) {
    try {
      return work.get();
    } catch (CannotEvaluate e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
