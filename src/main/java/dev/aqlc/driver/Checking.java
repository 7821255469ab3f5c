package dev.aqlc.driver;

import dev.aqlc.corpus.Listener;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.CheckOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The service behind {@code aqlc check} and {@code aqlc:check}: it runs the {@link Gate}, settles
 * the baseline, and writes the reports.
 *
 * @param baseline a file of accepted findings
 * @param newBaseline where to record today's findings, which are then accepted
 */
public record Checking(
    CheckOptions options,
    int threads,
    @Nullable Path baseline,
    @Nullable Path newBaseline,
    List<Checking.Report> reports) {
  /** A file to write, and how a result is put into it. */
  public record Report(Path file, Function<GateResult, String> render) {}

  /**
   * The result is handed to {@code show} before any report is written, so a report that cannot be
   * does not hide it.
   */
  public GateResult run(
      Workspace workspace, Workspace.Found found, Listener listener, Consumer<GateResult> show) {
    if (options.budget() < 1) {
      throw new InputException("the budget has to be at least 1");
    }
    for (Path file :
        Stream.concat(reports.stream().map(Report::file), Stream.ofNullable(newBaseline))
            .toList()) {
      if (SourceFiles.isProgram(file)) {
        throw new InputException("will not write over the program " + file);
      }
    }
    GateResult checked = judge(workspace, found, listener);
    // Only now is it known which dictionaries and included files there are.
    OwnFiles own = new OwnFiles();
    Stream.concat(workspace.filesRead().stream(), workspace.supplies().files().stream())
        .forEach(file -> own.input(file, "a file of a program"));
    if (newBaseline != null) {
      own.output(newBaseline, "the baseline");
    }
    if (baseline != null) {
      own.input(baseline, "the baseline");
    }
    reports.forEach(report -> own.output(report.file(), "another report"));
    GateResult result = accept(checked, workspace, listener);
    show.accept(result);
    reports.forEach(report -> AtomicFiles.update(report.file(), report.render().apply(result)));
    return result;
  }

  private GateResult judge(Workspace workspace, Workspace.Found found, Listener listener) {
    return Gate.run(
        workspace,
        found,
        baseline == null || newBaseline != null
            ? options
            : options.accepting(new Baseline(baseline).codes()),
        threads,
        listener);
  }

  /** The findings that the baseline does not accept. Nothing is written. */
  List<Diagnostic> open(Workspace workspace, Workspace.Found found, Listener listener) {
    GateResult result = judge(workspace, found, listener);
    return (baseline == null ? result : new Baseline(baseline).apply(result))
        .diagnostics().stream().filter(Diagnostic::isError).toList();
  }

  private GateResult accept(GateResult result, Workspace workspace, Listener listener) {
    if (newBaseline == null) {
      return baseline == null ? result : new Baseline(baseline).apply(result);
    }
    if (result.exitCode() >= 2) {
      listener.note("the baseline was not written, because of the errors");
      return result;
    }
    new Baseline(newBaseline).write(result, workspace.filesRead());
    listener.note("wrote the baseline " + newBaseline);
    return new Baseline(newBaseline).apply(result);
  }
}
