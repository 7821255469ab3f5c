package dev.aqlc.driver;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Budget;
import dev.aqlc.corpus.Listener;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.stability.Examination;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.LongestMatch;
import dev.aqlc.stability.Outcome;
import dev.aqlc.stability.StatementChecker;
import dev.aqlc.stability.repair.Repairs;
import dev.aqlc.stability.replay.Expectations;
import dev.aqlc.syntax.DocTags;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks programs. One program's failure, or even a crash on it, does not hide the others' results.
 */
public final class Gate {
  private Gate() {}

  /** What one search can need at the default budget. */
  private static final long BYTES_PER_THREAD = 450L << 20;

  /**
   * A program's findings get repairs until they would have compiled this many characters, and
   * twenty always do.
   */
  private static final long REPAIRED_CHARACTERS = 4_000_000;

  private static final int ALWAYS_REPAIRED = 20;

  /** One view or statement, as it goes through the two passes. */
  private static final class Subject {
    final String file;
    final Supplier<Examination> examine;
    @Nullable Supplier<Judgement> withRepairs;
    GateResult result = GateResult.EMPTY;

    Subject(String file, Supplier<Examination> examine) {
      this.file = file;
      this.examine = examine;
    }

    void judge() {
      result =
          guarded(
              file,
              () -> {
                Examination examination = examine.get();
                withRepairs =
                    examination.judgement().outcome() == Outcome.UNSTABLE
                        ? examination.withRepairs()
                        : null;
                return new GateResult(List.of(examination.judgement()), List.of());
              });
    }

    /** Programs can share a rule, so the statements are those of all. */
    void repair(List<CleaningStatement> statements) {
      result =
          guarded(
              file,
              () -> {
                Judgement repaired = DeepStack.call(requireNonNull(withRepairs));
                return new GateResult(
                    List.of(
                        repaired.withDiagnostics(
                            repaired.diagnostics().stream()
                                .map(
                                    finding ->
                                        finding.mapFixes(fix -> Repairs.sparing(fix, statements)))
                                .toList())),
                    List.of());
              });
    }
  }

  /** A program's own diagnostics, and what it has to check. */
  private record Compiled(
      GateResult general,
      List<Subject> subjects,
      long repairs,
      List<CleaningStatement> statements) {}

  public static GateResult run(
      Workspace workspace,
      Workspace.Found found,
      CheckOptions options,
      int threads,
      Listener listener) {
    List<Compiled> programs =
        new ArrayList<>(
            List.of(
                new Compiled(
                    new GateResult(List.of(), found.diagnostics()), List.of(), 0, List.of())));
    for (ProgramFiles program : found.programs()) {
      GateResult failure =
          guarded(
              SourceFiles.nameOf(program.path()),
              () -> {
                programs.add(prepare(workspace.compile(program), options));
                return GateResult.EMPTY;
              });
      programs.add(new Compiled(failure, List.of(), 0, List.of()));
    }
    return check(
        programs,
        (int) Math.min(threads, Runtime.getRuntime().maxMemory() / BYTES_PER_THREAD),
        listener);
  }

  /** A plan's own diagnostics, and the verdict on each output view that compiled. */
  public static GateResult check(Plan plan, CheckOptions options) {
    return check(List.of(prepare(plan, options)), 1, note -> {});
  }

  /** All that a check says of a plan apart from its verdicts. */
  public static GateResult general(Plan plan) {
    String file = SourceFiles.nameOf(plan.files().entries().get(0));
    return GateResult.merge(
        List.of(
            new GateResult(List.of(), plan.diagnostics()),
            new GateResult(List.of(), lackOfOutputs(plan).stream().toList()),
            guarded(file, () -> new GateResult(List.of(), Expectations.check(plan))),
            guarded(file, () -> new GateResult(List.of(), LongestMatch.warnings(plan)))));
  }

  private static Compiled prepare(Plan plan, CheckOptions options) {
    Checker checker = new Checker(plan, options);
    long characters = 1 + plan.texts().values().stream().mapToLong(String::length).sum();
    return new Compiled(
        general(plan),
        Stream.concat(
                plan.outputs().stream()
                    .map(output -> new Subject(output.file(), () -> checker.examine(output))),
                plan.statements().stream()
                    .map(
                        statement ->
                            new Subject(
                                statement.range().source().name(),
                                () -> StatementChecker.examine(plan, options, statement))))
            .toList(),
        options.suggestsRepairs() ? Math.max(ALWAYS_REPAIRED, REPAIRED_CHARACTERS / characters) : 0,
        plan.statements());
  }

  /** All verdicts come before any repair, so which findings get one does not depend on timing. */
  private static GateResult check(List<Compiled> programs, int threads, Listener listener) {
    forEach(
        programs.stream().flatMap(program -> program.subjects.stream()).toList(),
        Subject::judge,
        threads,
        "checking",
        listener);
    forEach(
        programs.stream()
            .flatMap(
                program ->
                    program.subjects.stream()
                        .filter(subject -> subject.withRepairs != null)
                        .limit(program.repairs))
            .toList(),
        subject ->
            subject.repair(
                programs.stream().flatMap(program -> program.statements.stream()).toList()),
        threads,
        "repairing",
        listener);
    return GateResult.merge(programs.stream().map(Gate::result).toList());
  }

  private static void forEach(
      List<Subject> subjects,
      Consumer<Subject> work,
      int threads,
      String activity,
      Listener listener) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    int workers = Math.max(1, Math.min(threads, subjects.size()));
    DeepStack.forEachOrdered(
        Collections.nCopies(workers, subjects),
        workers,
        all -> {
          for (int i = next.getAndIncrement(); i < all.size(); i = next.getAndIncrement()) {
            work.accept(all.get(i));
            synchronized (done) {
              listener.progress(activity, done.incrementAndGet(), all.size(), "view");
            }
          }
          return all;
        },
        all -> {});
  }

  private static GateResult result(Compiled program) {
    GateResult all =
        GateResult.merge(
            Stream.concat(
                    Stream.of(program.general),
                    program.subjects.stream().map(subject -> subject.result))
                .toList());
    return withAcceptances(all);
  }

  /** Heeds the {@code @accept} tags of one program. */
  public static GateResult withAcceptances(GateResult all) {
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
    if (judgement.output().syntax().tags().acceptances().isEmpty()) {
      return judgement;
    }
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
          .filter(
              i ->
                  diagnostics.get(i).isError()
                      && (diagnostics.get(i).code() == tag.code()
                          || tag.code() == Code.UNPROVEN
                          || isOutOfBudget(diagnostics.get(i))))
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

  /**
   * Any acceptance covers this, since a change to the trials can lose a counterexample that they
   * had found by luck.
   */
  static boolean isOutOfBudget(Diagnostic finding) {
    return finding.code() == Code.UNPROVEN && finding.message().contains(Budget.TOO_MUCH);
  }

  static Diagnostic accept(Diagnostic finding, String reason) {
    return finding.as(Severity.NOTE).note(GateResult.ACCEPTED, reason);
  }

  /** The result of some work on a file, or what went wrong with it. */
  public static GateResult guarded(String file, Supplier<GateResult> work) {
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
