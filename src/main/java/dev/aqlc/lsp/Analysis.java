package dev.aqlc.lsp;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.Workspace;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.source.InputException;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.StatementChecker;
import dev.aqlc.syntax.SyntaxFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.lsp4j.DiagnosticRelatedInformation;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one version of an open file. It compiles on first use, and is checked in the
 * background.
 */
final class Analysis {
  private final Path path;
  private final Workspace workspace;
  private final long budget;
  private final CompletableFuture<GateResult> result = new CompletableFuture<>();
  private final Map<String, List<Diagnostic>> repaired = new ConcurrentHashMap<>();
  private volatile @Nullable Plan plan;
  final Places places;

  /** {@code texts} holds every open file, by URI. */
  Analysis(String uri, Map<String, String> texts, List<Path> searchPath, long budget) {
    Map<String, String> unsaved = new HashMap<>();
    texts.forEach((open, text) -> unsaved.put(Places.path(open).toString(), text));
    this.path = Places.path(uri);
    this.workspace = new Workspace(searchPath, unsaved);
    this.budget = budget;
    this.places = new Places(texts.keySet());
  }

  synchronized Plan plan() {
    Plan compiled = plan != null ? plan : workspace.compileAround(path);
    plan = compiled;
    return compiled;
  }

  synchronized SyntaxFile syntax() {
    return workspace.parse(path);
  }

  synchronized List<SyntaxFile> allSyntax() {
    return plan().sources().stream()
        .map(source -> Path.of(source.name()))
        .filter(file -> file.equals(path) || SourceFiles.isProgram(file))
        .map(workspace::parse)
        .toList();
  }

  /** Whether a change to another file could matter here. */
  boolean mayRead(Path other) {
    Plan compiled = plan;
    return compiled == null
        || !compiled.errors().isEmpty()
        || compiled.texts().containsKey(SourceFiles.nameOf(other));
  }

  /** Publishes compile errors at once, and everything when the verdicts are in. */
  void check(Consumer<List<org.eclipse.lsp4j.Diagnostic>> publish) {
    try {
      if (Thread.currentThread().isInterrupted()) {
        return;
      }
      if (!plan().errors().isEmpty() && !plan().outputs().isEmpty()) {
        publish.accept(convert(plan().diagnostics()));
      }
      GateResult checked = Gate.check(plan(), CheckOptions.verdictOnly(budget));
      result.complete(checked);
      publish.accept(convert(checked.diagnostics()));
    } catch (CancellationException e) {
      abandon();
    } catch (RuntimeException e) {
      abandon();
      publish.accept(
          convert(
              List.of(
                  Diagnostic.ofFile(
                      e instanceof InputException ? Code.UNREADABLE_INPUT : Code.INTERNAL_ERROR,
                      SourceFiles.nameOf(path),
                      e instanceof InputException input ? input.reason() : Gate.describeBug(e)))));
    }
  }

  void abandon() {
    result.complete(new GateResult(List.of(), List.of()));
  }

  /** Waits for the check. There are none if it was abandoned. */
  List<Judgement> judgements() {
    return result.join().judgements();
  }

  /** A view's findings with their repairs, which are looked for only when the user asks. */
  List<Diagnostic> withRepairs(Judgement judged) {
    CheckOptions options = new CheckOptions(false, budget, false, true);
    CleaningStatement statement = judged.statement();
    return repaired.computeIfAbsent(
        judged.subject(),
        name ->
            (statement == null
                    ? new Checker(plan(), options).check(judged.output())
                    : StatementChecker.check(plan(), options, statement))
                .diagnostics());
  }

  /**
   * Where to show a diagnostic in this file: at its first label here or, for a finding, at its
   * view.
   */
  Optional<SourceRange> placeOf(Diagnostic diagnostic) {
    Stream<SourceRange> view =
        Stream.ofNullable(diagnostic.view())
            .flatMap(name -> plan().output(name).stream())
            .map(output -> output.view().range());
    return Stream.concat(diagnostic.labels().stream().map(Label::range), view)
        .filter(range -> range.source().name().equals(SourceFiles.nameOf(path)))
        .findFirst();
  }

  /**
   * An error in another file is shown on the first line, since it can keep this file's views from
   * being checked.
   */
  private List<org.eclipse.lsp4j.Diagnostic> convert(List<Diagnostic> diagnostics) {
    return diagnostics.stream()
        .filter(
            d ->
                d.code() != Code.NOTHING_TO_CHECK
                    && (placeOf(d).isPresent() || (d.isError() && !d.code().isFinding())))
        .map(this::convert)
        .toList();
  }

  org.eclipse.lsp4j.Diagnostic convert(Diagnostic d) {
    Optional<SourceRange> place = placeOf(d);
    DiagnosticSeverity severity =
        d.isError()
            ? DiagnosticSeverity.Error
            : d.severity() == Severity.WARNING
                ? DiagnosticSeverity.Warning
                : DiagnosticSeverity.Information;
    org.eclipse.lsp4j.Diagnostic converted =
        new org.eclipse.lsp4j.Diagnostic(
            Places.range(place.orElse(d.range().source().range(0, 0))),
            (place.isPresent() ? "" : "in " + d.range() + ": ") + ReportFormat.prose(d),
            severity,
            "aqlc",
            d.code().id());
    converted.setRelatedInformation(
        d.labels().stream()
            .filter(label -> !place.equals(Optional.of(label.range())))
            .map(
                label ->
                    new DiagnosticRelatedInformation(places.location(label.range()), label.text()))
            .toList());
    return converted;
  }
}
