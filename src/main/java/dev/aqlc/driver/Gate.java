package dev.aqlc.driver;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.LongestMatch;
import dev.aqlc.stability.StatementChecker;
import dev.aqlc.syntax.DocTags;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Checks programs. One program's failure, or even a crash on it, does not hide the others' results.
 */
public final class Gate {
  private Gate() {}

  public static GateResult run(
      Workspace workspace, Workspace.Found found, CheckOptions options, int threads) {
    List<GateResult> results =
        new ArrayList<>(List.of(new GateResult(List.of(), found.diagnostics())));
    Iterable<Supplier<GateResult>> checks =
        () ->
            found.programs().stream()
                .map(program -> prepare(workspace, program, options))
                .iterator();
    DeepStack.forEachOrdered(
        checks, found.programs().size() > 1 ? threads : 1, Supplier::get, results::add);
    return GateResult.merge(results);
  }

  /** Compiles now, since a workspace serves one thread, and leaves the check to any thread. */
  private static Supplier<GateResult> prepare(
      Workspace workspace, ProgramFiles program, CheckOptions options) {
    List<Plan> plans = new ArrayList<>();
    GateResult failure =
        guarded(
            SourceFiles.nameOf(program.path()),
            () -> {
              plans.add(workspace.compile(program));
              return GateResult.EMPTY;
            });
    return () -> plans.isEmpty() ? failure : check(plans.get(0), options);
  }

  /** A plan's own diagnostics, and the verdict on each output view that compiled. */
  public static GateResult check(Plan plan, CheckOptions options) {
    String file = SourceFiles.nameOf(plan.files().entries().get(0));
    List<GateResult> results =
        new ArrayList<>(List.of(new GateResult(List.of(), plan.diagnostics())));
    results.add(new GateResult(List.of(), lackOfOutputs(plan).stream().toList()));
    results.add(guarded(file, () -> new GateResult(List.of(), LongestMatch.warnings(plan))));
    Checker checker = new Checker(plan, options);
    plan.outputs()
        .forEach(
            output ->
                results.add(
                    guarded(
                        output.file(),
                        () -> new GateResult(List.of(checker.check(output)), List.of()))));
    plan.statements()
        .forEach(
            statement ->
                results.add(
                    guarded(
                        statement.range().source().name(),
                        () ->
                            new GateResult(
                                List.of(StatementChecker.check(plan, options, statement)),
                                List.of()))));
    GateResult all = GateResult.merge(results);
    return new GateResult(
        all.judgements().stream()
            .map(judgement -> acceptTagged(judgement, all.judgements()))
            .toList(),
        all.general());
  }

  /** The error for a program that compiles but outputs nothing. */
  public static Optional<Diagnostic> lackOfOutputs(Plan plan) {
    return !plan.declaredOutputs().isEmpty()
            || !plan.statements().isEmpty()
            || !plan.errors().isEmpty()
        ? Optional.empty()
        : Optional.of(
            Diagnostic.ofFile(
                    Code.NOTHING_TO_CHECK,
                    SourceFiles.nameOf(plan.files().entries().get(0)),
                    plan.files().path() + " has no output view")
                .help("add `output view Name;` for each view that is wanted"));
  }

  /**
   * Each {@code @accept} takes one finding with its code, of the view and of each statement on it.
   */
  private static Judgement acceptTagged(Judgement judgement, List<Judgement> all) {
    List<Judgement> kin =
        all.stream()
            .filter(other -> other.output().view().name().equals(judgement.output().view().name()))
            .toList();
    List<Diagnostic> diagnostics = new ArrayList<>(judgement.diagnostics());
    for (DocTags.Accept tag : judgement.output().syntax().tags().acceptances()) {
      boolean isNeededElsewhere =
          (judgement.statement() != null && !judgement.subject().equals(kin.get(0).subject()))
              || kin.stream()
                  .filter(other -> !other.subject().equals(judgement.subject()))
                  .flatMap(other -> other.diagnostics().stream())
                  .anyMatch(finding -> finding.code() == tag.code());
      if (isNeededElsewhere
          && diagnostics.stream()
              .noneMatch(finding -> finding.isError() && finding.code() == tag.code())) {
        continue;
      }
      IntStream.range(0, diagnostics.size())
          .filter(i -> diagnostics.get(i).isError() && diagnostics.get(i).code() == tag.code())
          .findFirst()
          .ifPresentOrElse(
              i -> diagnostics.set(i, accept(diagnostics.get(i), tag.reason())),
              () ->
                  diagnostics.add(
                      Diagnostic.of(
                              Code.UNUSED_ACCEPTANCE,
                              tag.range(),
                              "`"
                                  + judgement.output().name()
                                  + "` has no `"
                                  + tag.code().id()
                                  + "` finding to accept")
                          .help("remove this tag")
                          .about(judgement.output().name(), null)));
    }
    return judgement.withDiagnostics(diagnostics);
  }

  static Diagnostic accept(Diagnostic finding, String reason) {
    return finding.as(Severity.NOTE).note(GateResult.ACCEPTED, reason);
  }

  private static GateResult guarded(String file, Supplier<GateResult> work) {
    try {
      return work.get();
    } catch (CancellationException e) {
      throw e;
    } catch (InputException e) {
      return new GateResult(
          List.of(), List.of(Diagnostic.ofFile(Code.UNREADABLE_INPUT, file, e.reason())));
    } catch (OutOfMemoryError e) {
      return new GateResult(
          List.of(),
          List.of(
              Diagnostic.ofFile(Code.LIMIT_EXCEEDED, file, "aqlc ran out of memory on " + file)
                  .help("give Java more with `-Xmx`, or lower `--budget`")));
    } catch (RuntimeException | StackOverflowError e) {
      return new GateResult(
          List.of(),
          List.of(
              Diagnostic.ofFile(Code.INTERNAL_ERROR, file, describeBug(e))
                  .help("please report this, with the program")));
    }
  }

  /** One line, with no stack trace. */
  public static String describeBug(Throwable bug) {
    return "aqlc has a bug: "
        + bug
        + Arrays.stream(bug.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("dev.aqlc"))
            .findFirst()
            .map(frame -> " in " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
  }
}
