package dev.aqlc.stability;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.DeepStack;
import dev.aqlc.stability.blame.Blame;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.paper.SufficientConditions;
import dev.aqlc.stability.repair.Repairs;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.Trials;
import dev.aqlc.stability.search.Decision;
import dev.aqlc.stability.search.Proof;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Judges output views. It tries the exact search, then the proofs that need less, then edits on the
 * engine. A view is unstable only once the engine has replayed a counterexample.
 */
public final class Checker {
  /** Each repair compiles the program again, so only so many findings of a program get one. */
  private static final int MAX_REPAIRED = 20;

  private final Plan plan;
  private final CheckOptions options;
  private int repaired;

  public Checker(Plan plan, CheckOptions options) {
    this.plan = plan;
    this.options = options;
  }

  public Judgement check(Output output) {
    return DeepStack.call(() -> judge(output));
  }

  private Judgement judge(Output output) {
    Dag dag = Dag.of(output.view());
    SufficientConditions conditions =
        options.conditionsOnly() || options.listsConditions()
            ? new SufficientConditions(output, dag, options.budget())
            : null;
    List<String> failed = conditions == null ? null : conditions.failedNames();
    if (output.updatable().isEmpty()) {
      return new Judgement(output, Outcome.READ_ONLY, null, List.of(), failed, List.of());
    }
    if (conditions != null && options.conditionsOnly()) {
      return conditions.proveStable()
          ? new Judgement(
              output, Outcome.STABLE, Proof.CONDITIONS, conditions.assumed(), failed, List.of())
          : new Judgement(
              output,
              Outcome.UNPROVEN,
              null,
              List.of(),
              failed,
              about(output, conditions.diagnostics()));
    }
    Replay replay = new Replay(output, dag);
    Decision decision = Decision.reach(output, dag, replay, options.budget());
    if (decision.proof() != null) {
      List<Diagnostic> warnings =
          !decision.neverHasRows()
              ? List.of()
              : List.of(
                  Diagnostic.of(
                          Code.EMPTY_VIEW,
                          output.view().range(),
                          "`" + output.name() + "` has no rows in any document")
                      .help(
                          "it is stable only because there is nothing to edit; look for filters"
                              + " that contradict each other"));
      return new Judgement(
          output,
          Outcome.STABLE,
          decision.proof(),
          decision.assumed(),
          failed,
          about(output, warnings));
    }
    List<Effect> effects = decision.effects();
    if (effects.isEmpty()) {
      conditions =
          conditions != null ? conditions : new SufficientConditions(output, dag, options.budget());
      if (conditions.proveStable()) {
        return new Judgement(
            output, Outcome.STABLE, Proof.CONDITIONS, conditions.assumed(), failed, List.of());
      }
      effects = new Trials(output, dag, replay, options.budget()).find(decision.seeds());
    }
    return effects.isEmpty()
        ? new Judgement(
            output,
            Outcome.UNPROVEN,
            null,
            List.of(),
            failed,
            about(output, List.of(requireNonNull(decision.obstacle()))))
        : new Judgement(
            output,
            Outcome.UNSTABLE,
            null,
            List.of(),
            failed,
            findings(output, dag, replay, effects));
  }

  /** One diagnostic for each fault, however many columns it shows in. */
  private List<Diagnostic> findings(Output output, Dag dag, Replay replay, List<Effect> effects) {
    Map<Object, Diagnostic> faults = new LinkedHashMap<>();
    for (Effect effect : effects) {
      Cause cause = new Blame(output, dag, replay.engine(), effect).cause();
      faults.computeIfAbsent(
          cause.identity(),
          key -> {
            Diagnostic diagnostic =
                Narration.tell(cause, effect).about(output.name(), effect.witness());
            return options.suggestsRepairs() && repaired++ < MAX_REPAIRED
                ? new Repairs(plan, output, options.budget())
                    .suggest(cause, effect)
                    .map(diagnostic::fix)
                    .orElse(diagnostic)
                : diagnostic;
          });
    }
    return List.copyOf(faults.values());
  }

  private static List<Diagnostic> about(Output output, List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(d -> d.about(output.name(), null)).toList();
  }
}
