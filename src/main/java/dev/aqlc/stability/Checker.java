package dev.aqlc.stability;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.CleaningStatement;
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
import dev.aqlc.stability.replay.SpecimenBook;
import dev.aqlc.stability.replay.Trials;
import dev.aqlc.stability.search.BreakableAssumption;
import dev.aqlc.stability.search.Inquiry;
import dev.aqlc.stability.search.NothingToEdit;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.stability.search.Ruling;
import dev.aqlc.stability.search.Strategy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Judges output views, by the first strategy that decides. A view is unstable only once the engine
 * has replayed a counterexample.
 */
public final class Checker {
  private static final List<Strategy> BY_DEFAULT =
      Stream.of(
              Strategy.QUICK,
              List.of(trials(100)),
              Strategy.ON_WALKS,
              List.of(trials(600)),
              Strategy.ON_ROWS,
              List.<Strategy>of(Checker::papersConditions, trials(Trials.MAX_DOCUMENTS)))
          .flatMap(List::stream)
          .toList();

  /** Each repair compiles the program again, so only so many findings of a program get one. */
  private static final int MAX_REPAIRED = 20;

  /** Conditions that are only listed, and decide nothing, get this part of the budget. */
  private static final int LISTING_SHARE = 10;

  private final Plan plan;
  private final SpecimenBook book;
  private final CheckOptions options;
  private int repaired;

  public Checker(Plan plan, CheckOptions options) {
    this.plan = plan;
    book =
        new SpecimenBook(
            Stream.concat(
                    plan.outputs().stream(),
                    plan.statements().stream().map(CleaningStatement::target))
                .map(Output::view)
                .toList());
    this.options = options;
  }

  public Judgement check(Output output) {
    return DeepStack.call(() -> judge(output));
  }

  private Judgement judge(Output output) {
    Inquiry inquiry = new Inquiry(output, book, options.budget());
    Judgement judgement =
        output.updatable().isEmpty()
            ? Judgement.of(output, Outcome.READ_ONLY, List.of())
            : Strategy.first(
                    options.conditionsOnly() ? List.of(Checker::papersConditions) : BY_DEFAULT,
                    inquiry)
                .map(ruling -> explain(ruling, inquiry))
                .orElseGet(
                    () ->
                        Judgement.of(
                            output,
                            Outcome.UNPROVEN,
                            about(
                                output,
                                options.conditionsOnly()
                                    ? conditions(inquiry, 1).diagnostics()
                                    : List.of(inquiry.obstacle()))));
    return options.conditionsOnly() || options.listsConditions()
        ? judgement.withFailedConditions(
            conditions(inquiry, options.conditionsOnly() ? 1 : LISTING_SHARE).failedNames())
        : judgement;
  }

  private static Optional<Ruling> papersConditions(Inquiry inquiry) {
    if (!SufficientConditions.canProve(inquiry.dag())) {
      return Optional.empty();
    }
    SufficientConditions conditions = conditions(inquiry, 1);
    return conditions.proveStable()
        ? Optional.of(new Ruling.Proved(Proof.CONDITIONS, conditions.assumed()))
        : Optional.empty();
  }

  private static Strategy trials(int documents) {
    return inquiry -> {
      Replay replay = inquiry.replay();
      return inquiry
          .once(Trials.class, () -> inquiry.trials(edit -> replay.unclean(edit) != null))
          .find(inquiry.suspects(), documents)
          .map(edit -> new Ruling.Refuted(List.of(requireNonNull(replay.unclean(edit)))));
    };
  }

  private static SufficientConditions conditions(Inquiry inquiry, int share) {
    return inquiry.once(
        SufficientConditions.class,
        () -> new SufficientConditions(inquiry.output(), inquiry.dag(), inquiry.budget() / share));
  }

  private Judgement explain(Ruling ruling, Inquiry inquiry) {
    Output output = inquiry.output();
    if (ruling instanceof Ruling.Proved proved) {
      return new Judgement(
          output,
          Outcome.STABLE,
          proved.proof(),
          proved.assumed(),
          null,
          warnings(inquiry, proved),
          null);
    }
    return Judgement.of(
        output, Outcome.UNSTABLE, findings(inquiry, ((Ruling.Refuted) ruling).effects()));
  }

  /** What a user would wrongly conclude from {@code stable}. */
  private static List<Diagnostic> warnings(Inquiry inquiry, Ruling.Proved proved) {
    return NothingToEdit.warning(inquiry)
        .or(() -> BreakableAssumption.warning(inquiry, proved))
        .stream()
        .toList();
  }

  /** One diagnostic for each fault, however many columns it shows in. */
  private List<Diagnostic> findings(Inquiry inquiry, List<Effect> effects) {
    Output output = inquiry.output();
    Map<Object, Diagnostic> faults = new LinkedHashMap<>();
    for (Effect effect : effects) {
      Cause cause = new Blame(output, inquiry.dag(), inquiry.replay().engine(), effect).cause();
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
