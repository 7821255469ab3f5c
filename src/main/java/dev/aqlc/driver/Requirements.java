package dev.aqlc.driver;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Listener;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a view needs from outside before it can run. */
public final class Requirements {
  private Requirements() {}

  /** The first thing that the view lacks. Asking loads its functions, where that is allowed. */
  public static Optional<CannotEvaluate> unmet(Output output, Attachments attachments) {
    return unmet(Dag.of(output.view()), attachments);
  }

  /** The same for statements. */
  public static Optional<CannotEvaluate> unmet(
      List<CleaningStatement> statements, Attachments attachments) {
    return unmet(dagOf(statements), attachments);
  }

  private static Dag dagOf(List<CleaningStatement> statements) {
    return new Dag(statements.stream().map(CleaningStatement::rows).toList());
  }

  /** What a run can count on. Each record answers for its own columns, when it is read. */
  public static Attachments given(Plan plan, Run.Options options) {
    Attachments given = options.attachments();
    return options.layout().fields().isEmpty()
        ? given
        : new Attachments(
            given.byDocument(),
            given
                .common()
                .orElse(
                    plan.externals().getOrDefault("column", List.of()).stream()
                        .distinct()
                        .collect(Collectors.toMap(name -> name, name -> ""))),
            given.files());
  }

  private static Optional<CannotEvaluate> unmet(Dag dag, Attachments attachments) {
    if (dag.needsKey() && attachments.common().key() == null) {
      return Optional.of(Key.missing());
    }
    for (Missing missing : dag.missing()) {
      if (missing.required()) {
        return Optional.of(new CannotEvaluate(missing + " is required", missing.advice()));
      }
    }
    for (Operator.External external : dag.all(Operator.External.class)) {
      if (external.name() == null
          && !attachments.columns().contains(external.columns().get(0).name())) {
        return Optional.of(external.lacksValue());
      }
    }
    try {
      dag.userFunctions().forEach(function -> requireNonNull(function.code().get()));
    } catch (CannotEvaluate e) {
      return Optional.of(e);
    }
    return Optional.empty();
  }

  public static String describe(Output output, CannotEvaluate unmet) {
    return "cannot run `" + output.name() + "`: " + unmet.explanation();
  }

  /** Throws {@link InputException} if a view cannot run, and tells what is taken to be empty. */
  static void require(List<Output> outputs, Attachments attachments, Listener listener) {
    outputs.forEach(
        output ->
            unmet(output, attachments)
                .ifPresent(
                    unmet -> {
                      throw new InputException(describe(output, unmet));
                    }));
    noteEmpty(new Dag(outputs.stream().map(Output::view).toList()), attachments, listener);
  }

  static void requireFor(
      List<CleaningStatement> statements, Attachments attachments, Listener listener) {
    unmet(statements, attachments)
        .ifPresent(
            unmet -> {
              throw new InputException("cannot run the statements: " + unmet.explanation());
            });
    noteEmpty(dagOf(statements), attachments, listener);
  }

  private static void noteEmpty(Dag dag, Attachments attachments, Listener listener) {
    dag.missing()
        .forEach(missing -> listener.note(missing + " is empty, unless you " + missing.advice()));
    dag.all(Operator.External.class).stream()
        .map(Operator.External::name)
        .filter(name -> name != null && !attachments.views().contains(name))
        .distinct()
        .forEach(
            name ->
                listener.note(
                    "the external view '"
                        + name
                        + "' is empty, unless you give its rows with `--metadata`"));
  }
}
