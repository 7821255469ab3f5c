package dev.aqlc.stability;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Output;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.syntax.Verb;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of checking an output view.
 *
 * @param assumed the assumptions that the proof rests on
 * @param failedConditions null if they were not asked for, or do not apply
 * @param statement set if it is about a cleaning statement, whose view the output then is
 */
public record Judgement(
    Output output,
    Outcome outcome,
    @Nullable Proof proof,
    List<Assumption> assumed,
    @Nullable List<String> failedConditions,
    List<Diagnostic> diagnostics,
    @Nullable CleaningStatement statement) {
  static Judgement of(Output output, Outcome outcome, List<Diagnostic> diagnostics) {
    return new Judgement(output, outcome, null, List.of(), null, diagnostics, null);
  }

  Judgement of(CleaningStatement judged) {
    return new Judgement(output, outcome, proof, assumed, failedConditions, diagnostics, judged);
  }

  /** The view's name, or such as "update Dates (line 7)". */
  public String subject() {
    return statement == null ? output.name() : statement.toString();
  }

  /** The file of the view, or of the statement. */
  public String file() {
    return statement == null ? output.file() : statement.range().source().name();
  }

  /** False for a {@code redact}, which needs none. */
  public boolean hasVerdict() {
    return statement == null || statement.verb() != Verb.REDACT;
  }

  Judgement withFailedConditions(@Nullable List<String> failed) {
    return new Judgement(output, outcome, proof, assumed, failed, diagnostics, statement);
  }

  public Judgement withDiagnostics(List<Diagnostic> others) {
    return new Judgement(output, outcome, proof, assumed, failedConditions, others, statement);
  }

  /** Whether the gate lets it through: it passes, or all its findings have been accepted. */
  public boolean passesGate() {
    return diagnostics.stream().noneMatch(Diagnostic::isError);
  }

  /** Whether it gets through the gate only because its findings have been accepted. */
  public boolean isAccepted() {
    return !outcome.passes() && passesGate();
  }

  /** One line, such as "stable (proved by exact search)". */
  public String summary() {
    if (!hasVerdict()) {
      return "needs no verdict";
    }
    if (proof == null) {
      return outcome.id() + (isAccepted() ? " (accepted)" : "");
    }
    return outcome.id()
        + " (proved "
        + proof.phrase()
        + (assumed.isEmpty()
            ? ""
            : ", assuming " + assumed.stream().map(Assumption::toString).collect(joining(" and ")))
        + ")";
  }
}
