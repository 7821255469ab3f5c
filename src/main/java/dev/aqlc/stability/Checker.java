package dev.aqlc.stability;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.DeepStack;
import dev.aqlc.stability.paper.SufficientConditions;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.SpecimenBook;
import dev.aqlc.stability.replay.Trials;
import dev.aqlc.stability.search.BreakableAssumption;
import dev.aqlc.stability.search.Inquiry;
import dev.aqlc.stability.search.NothingToEdit;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.stability.search.Ruling;
import dev.aqlc.stability.search.Strategy;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Judges output views, by the first strategy that decides. A view is unstable only once the engine
 * has replayed a counterexample. It is thread-safe.
 */
public final class Checker {
  /**
   * Cheap strategies come first. Most views are settled by a small search, and most large ones by a
   * few trials.
   */
  private static final List<Strategy> BY_DEFAULT =
      Stream.of(
              Strategy.QUICK,
              List.of(trials(100)),
              Strategy.ON_WALKS,
              List.of(trials(Trials.MAX_DOCUMENTS)),
              Strategy.ON_ROWS,
              List.<Strategy>of(Checker::papersConditions, trials(Trials.MAX_DOCUMENTS + 300)))
          .flatMap(List::stream)
          .toList();

  /** Conditions that are only listed, and decide nothing, get this part of the budget. */
  private static final int LISTING_SHARE = 10;

  private final Plan plan;
  private final SpecimenBook book;
  private final CheckOptions options;

  public Checker(Plan plan, CheckOptions options) {
    this.plan = plan;
    this.options = options;
    book =
        new SpecimenBook(
            Stream.concat(
                    plan.outputs().stream(),
                    plan.statements().stream().map(CleaningStatement::target))
                .map(Output::view)
                .toList());
  }

  public Judgement check(Output output) {
    return examine(output).finish(options);
  }

  public Examination examine(Output output) {
    return DeepStack.call(() -> judge(output));
  }

  private Examination judge(Output output) {
    Inquiry inquiry = new Inquiry(output, book, options.budget());
    Examination examination =
        output.updatable().isEmpty()
            ? Examination.of(Judgement.of(output, Outcome.READ_ONLY, List.of()))
            : options.conditionsOnly() ? byConditions(inquiry) : byDefault(inquiry);
    if (!options.conditionsOnly() && !options.listsConditions()) {
      return examination;
    }
    List<String> failed =
        conditions(inquiry, options.conditionsOnly() ? 1 : LISTING_SHARE).failedNames();
    return examination.map(judgement -> judgement.withFailedConditions(failed));
  }

  private Examination byDefault(Inquiry inquiry) {
    Findings findings = new Findings(plan, options, inquiry);
    return Strategy.first(BY_DEFAULT, inquiry)
        .or(findings::inDocuments)
        .map(
            ruling ->
                ruling instanceof Ruling.Refuted refuted
                    ? findings.explain(refuted.effects())
                    : stable(inquiry, (Ruling.Proved) ruling))
        .orElseGet(() -> unproven(inquiry, List.of(inquiry.obstacle())));
  }

  private static Examination byConditions(Inquiry inquiry) {
    return papersConditions(inquiry)
        .map(ruling -> stable(inquiry, (Ruling.Proved) ruling))
        .orElseGet(() -> unproven(inquiry, conditions(inquiry, 1).diagnostics()));
  }

  private static Optional<Ruling> papersConditions(Inquiry inquiry) {
    return SufficientConditions.canProve(inquiry.dag()) && conditions(inquiry, 1).proveStable()
        ? Optional.of(new Ruling.Proved(Proof.CONDITIONS, conditions(inquiry, 1).assumed()))
        : Optional.empty();
  }

  /** Each use goes on where the last has stopped, up to so many documents in all. */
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

  /** With warnings of what a user would wrongly conclude from that. */
  private static Examination stable(Inquiry inquiry, Ruling.Proved proved) {
    List<Diagnostic> warnings =
        NothingToEdit.warning(inquiry)
            .or(() -> BreakableAssumption.warning(inquiry, proved))
            .stream()
            .toList();
    return Examination.of(
        new Judgement(
            inquiry.output(),
            Outcome.STABLE,
            proved.proof(),
            proved.assumed(),
            null,
            warnings,
            null));
  }

  private static Examination unproven(Inquiry inquiry, List<Diagnostic> reasons) {
    Output output = inquiry.output();
    return Examination.of(
        Judgement.of(
            output,
            Outcome.UNPROVEN,
            reasons.stream().map(reason -> reason.about(output.name(), null)).toList()));
  }
}
