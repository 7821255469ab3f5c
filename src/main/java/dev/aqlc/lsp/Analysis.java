package dev.aqlc.lsp;

import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.driver.Baseline;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.ProjectFile;
import dev.aqlc.driver.Workspace;
import dev.aqlc.io.FileNames;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.StatementChecker;
import dev.aqlc.stability.replay.Expectations;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.SyntaxFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one version of an open file. It compiles on first use, and gets its verdicts
 * from the {@link VerdictStore}.
 */
final class Analysis {
  final String uri;
  final Path path;
  final Places places;
  final Session session;

  /** The texts of all open files, by path. */
  final Map<String, String> unsaved = new HashMap<>();

  /** The program that the file was a part of in its last version, if that may still hold. */
  private final @Nullable ProgramFiles lastProgram;

  private final Map<String, List<Diagnostic>> repaired = new ConcurrentHashMap<>();
  private volatile @Nullable Compiled compiled;

  /** One result for each verdict, once they have been asked for. */
  private final CompletableFuture<List<CompletableFuture<GateResult>>> verdicts =
      new CompletableFuture<>();

  private record Compiled(
      ProjectFile project,
      Plan plan,
      SyntaxFile own,
      List<SyntaxFile> all,
      List<Diagnostic> setup,
      Set<Path> read,
      Set<Path> reach) {}

  /** {@code texts} holds every open file, by URI. */
  Analysis(
      String uri, Map<String, String> texts, Session session, @Nullable ProgramFiles lastProgram) {
    texts.forEach((open, text) -> unsaved.put(Places.path(open).toString(), text));
    this.uri = uri;
    this.path = Places.path(uri);
    this.session = session;
    this.lastProgram = lastProgram;
    this.places = new Places(texts.keySet());
  }

  private synchronized Compiled compiled() {
    Compiled known = compiled != null ? compiled : compile();
    compiled = known;
    return known;
  }

  private Compiled compile() {
    ProjectFile project = ProjectFile.NONE;
    List<Diagnostic> setup = List.of();
    try {
      project = ProjectFile.around(path);
    } catch (InputException e) {
      setup =
          List.of(Diagnostic.ofFile(Code.UNREADABLE_INPUT, SourceFiles.nameOf(path), e.reason()));
    }
    Workspace workspace = session.workspace(project, unsaved);
    ProgramFiles program =
        lastProgram != null && workspace.reads(lastProgram, path)
            ? lastProgram
            : neighbourhood(project, workspace).owner();
    Plan plan = workspace.compile(program);
    SyntaxFile own = workspace.parse(path);
    Set<Path> read =
        Stream.concat(
                plan.sources().stream().map(source -> Path.of(source.name())),
                plan.files().supplies().files().stream().map(Path::toAbsolutePath))
            .flatMap(file -> Stream.of(file, FileNames.real(file)))
            .collect(Collectors.toSet());
    return new Compiled(
        project,
        plan,
        own,
        syntaxOf(plan, workspace, own.source()),
        setup,
        read,
        Set.copyOf(workspace.filesOf(workspace.alone(path))));
  }

  static List<SyntaxFile> syntaxOf(Plan plan, Workspace workspace, Source own) {
    return plan.sources().stream()
        .filter(source -> source.equals(own) || SourceFiles.isProgram(Path.of(source.name())))
        .map(source -> workspace.parse(Path.of(source.name())))
        .toList();
  }

  Neighbourhood neighbourhood(ProjectFile project, Workspace workspace) {
    return new Neighbourhood(
        path,
        Stream.concat(
                session.roots().stream(), Stream.ofNullable(project.file()).map(Path::getParent))
            .toList(),
        workspace);
  }

  Plan plan() {
    return compiled().plan;
  }

  ProjectFile project() {
    return compiled().project;
  }

  SyntaxFile syntax() {
    return compiled().own;
  }

  List<SyntaxFile> allSyntax() {
    return compiled().all;
  }

  /** It does not compile in order to answer. */
  @Nullable ProgramFiles program() {
    Compiled known = compiled;
    return known == null ? lastProgram : known.plan.files();
  }

  /**
   * Whether a change to another file could matter here. Any AQL file could include this one, or
   * join its module.
   */
  boolean mayRead(Path other) {
    Compiled known = compiled;
    return known == null
        || SourceFiles.isProgram(other)
        || other.endsWith(ProjectFile.NAME)
        || other.equals(known.project.baseline())
        || known.plan.diagnostics().stream()
            .anyMatch(
                d ->
                    d.code() == Code.UNREADABLE_INPUT
                        || d.code() == Code.UNKNOWN_NAME
                        || d.code() == Code.INVALID_MODULE)
        || Stream.of(other, FileNames.real(other))
            .anyMatch(changed -> known.read.stream().anyMatch(read -> read.startsWith(changed)));
  }

  boolean reads(Path other) {
    Compiled known = compiled;
    return known == null
        || !known.plan.errors().isEmpty()
        || known.read.contains(FileNames.real(other));
  }

  /** Whether a place is in this file, or in one that it includes or imports. */
  boolean reaches(SourceRange range) {
    Path file = Path.of(range.source().name());
    return compiled().reach.contains(file) || !SourceFiles.isProgram(file);
  }

  /** Whether every view that is defined here has compiled. */
  boolean isBound() {
    Set<SourceRange> bound =
        plan().views().stream().map(Operator.View::range).collect(Collectors.toSet());
    return syntax().all(Statement.CreateView.class).stream()
        .allMatch(view -> bound.contains(view.name().range()));
  }

  /** The larger program that this file is checked in, if there is one. */
  Optional<Path> includer() {
    return Optional.of(plan().files().path())
        .filter(program -> !plan().files().entries().equals(List.of(path)));
  }

  /** Where this file defines an output view, or else where it makes it an output. */
  Optional<SourceRange> placeOf(Output output) {
    SourceRange name = output.view().range();
    return isHere(name)
        ? Optional.of(name)
        : syntax().all(Statement.OutputView.class).stream()
            .map(statement -> statement.view().range())
            .filter(
                use ->
                    plan().links().stream()
                        .anyMatch(link -> link.use().equals(use) && link.definition().equals(name)))
            .findFirst();
  }

  /** What compiling has said. */
  List<Diagnostic> compileDiagnostics() {
    return Stream.concat(compiled().setup.stream(), plan().diagnostics().stream()).toList();
  }

  /** Those, the failed expectations, and the warnings that need no verdict. */
  List<Diagnostic> generalDiagnostics() {
    return Stream.concat(compiled().setup.stream(), Gate.general(plan()).general().stream())
        .toList();
  }

  private CheckOptions options(boolean suggestsRepairs) {
    CheckOptions options =
        new CheckOptions(
            false, session.settings().budget().applyAsLong(project()), false, suggestsRepairs);
    Path baseline = project().baseline();
    return baseline == null ? options : options.accepting(new Baseline(baseline).codes());
  }

  List<VerdictStore.Wanted> wanted() {
    Plan plan = plan();
    CheckOptions options = options(false);
    Footprints footprints = new Footprints(plan, allSyntax(), Long.toString(options.budget()));
    Checker checker = new Checker(plan, options);
    return Stream.concat(
            plan.outputs().stream()
                .map(
                    output ->
                        new VerdictStore.Wanted(
                            output,
                            null,
                            footprints.of(output, options.accepted().apply(output)),
                            guarded(() -> checker.check(output)))),
            plan.statements().stream()
                .map(
                    statement ->
                        new VerdictStore.Wanted(
                            statement.target(),
                            statement,
                            footprints.of(statement),
                            guarded(() -> StatementChecker.check(plan, options, statement)))))
        .toList();
  }

  private Supplier<GateResult> guarded(Supplier<Judgement> check) {
    return () ->
        Gate.guarded(
            SourceFiles.nameOf(path), () -> new GateResult(List.of(check.get()), List.of()));
  }

  /** Only the first call counts. An analysis that is abandoned gets none. */
  void expect(List<CompletableFuture<GateResult>> results) {
    verdicts.complete(results);
  }

  /** It ends when every verdict is in or has been given up. */
  CompletableFuture<Void> whenChecked() {
    return verdicts
        .thenCompose(
            results -> CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new)))
        .exceptionally(cancelled -> null);
  }

  /** The verdicts that are in, without waiting for the others. */
  GateResult soFar() {
    List<GateResult> results =
        verdicts.getNow(List.of()).stream()
            .filter(result -> result.isDone() && !result.isCompletedExceptionally())
            .map(CompletableFuture::join)
            .toList();
    GateResult all =
        Gate.withAcceptances(
            new GateResult(
                results.stream().flatMap(result -> result.judgements().stream()).toList(),
                results.stream().flatMap(result -> result.general().stream()).toList()));
    Path baseline = project().baseline();
    return baseline == null ? all : new Baseline(baseline).apply(all);
  }

  /** A view's findings with their repairs, which are looked for only when the user asks. */
  List<Diagnostic> withRepairs(Judgement judged) {
    CleaningStatement statement = judged.statement();
    return repaired.computeIfAbsent(
        judged.subject(),
        name ->
            (statement == null
                    ? new Checker(plan(), options(true)).check(judged.output())
                    : StatementChecker.check(plan(), options(true), statement))
                .diagnostics().stream().map(this::withoutHarm).toList());
  }

  /** Drops a repair that would break an expectation of another program around. */
  private Diagnostic withoutHarm(Diagnostic finding) {
    Workspace workspace = session.workspace(project(), unsaved);
    return finding.keepingFixes(
        fix ->
            neighbourhood(project(), workspace)
                .readersOf(Set.of(Path.of(fix.source().name())))
                .stream()
                .allMatch(program -> keepsExpectations(workspace.compile(program), fix)));
  }

  private static boolean keepsExpectations(Plan plan, Fix fix) {
    return plan.expectations().isEmpty()
        || Expectations.areKept(
            Expectations.holding(plan),
            edited(plan, Map.of(Places.identity(fix.source().name()), fix.replacements())));
  }

  /** A program after some edits, which are listed by the {@link Places#identity} of their file. */
  static Plan edited(Plan plan, Map<String, List<Fix.Replacement>> edits) {
    Map<String, String> texts = plan.texts();
    texts.replaceAll(
        (name, text) ->
            Optional.ofNullable(edits.get(Places.identity(name)))
                .map(own -> new Fix("", own).apply())
                .orElse(text));
    return Binder.compile(plan.files(), texts);
  }

  boolean isHere(SourceRange range) {
    return range.source().name().equals(SourceFiles.nameOf(path));
  }
}
