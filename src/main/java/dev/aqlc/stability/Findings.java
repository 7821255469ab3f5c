package dev.aqlc.stability;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Type;
import dev.aqlc.stability.blame.Blame;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.repair.Repairs;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.FieldTrials;
import dev.aqlc.stability.replay.Plausible;
import dev.aqlc.stability.search.Inquiry;
import dev.aqlc.stability.search.Ruling;
import dev.aqlc.stability.search.Strategy;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns the counterexamples of a view into findings: one for each fault, however many columns it
 * shows in.
 */
final class Findings {
  private record Finding(Cause cause, Effect effect, Diagnostic diagnostic) {}

  /** Digits are varied one by one only up to so many characters times operators. */
  private static final int MAX_VARIED = 2000;

  private final Plan plan;
  private final CheckOptions options;
  private final Inquiry inquiry;
  private final Output output;
  private final FieldTrials field;

  /** The ids of the codes that tags or the baseline accept. */
  private final Set<String> accepted;

  Findings(Plan plan, CheckOptions options, Inquiry inquiry) {
    this.plan = plan;
    this.options = options;
    this.inquiry = inquiry;
    output = inquiry.output();
    field =
        new FieldTrials(
            output, inquiry.dag(), inquiry.replay(), options.documents(), options.budget());
    accepted = new HashSet<>(options.accepted().apply(output));
    output.syntax().tags().acceptances().forEach(tag -> accepted.add(tag.code().id()));
    accepted.remove(Code.UNPROVEN.id());
  }

  /** The strategy that looks for a counterexample in the user's documents. */
  Optional<Ruling> inDocuments() {
    return output.updatable().stream()
        .filter(column -> !options.documents().isEmpty())
        .flatMap(column -> count(column, List.of()).first().stream())
        .findFirst()
        .map(hit -> new Ruling.Refuted(List.of(replayed(hit.edit()))));
  }

  Examination explain(List<Effect> found) {
    Map<Object, Finding> faults = new LinkedHashMap<>();
    for (Effect effect : asAccepted(found)) {
      Cause cause = cause(effect);
      faults.computeIfAbsent(cause.identity(), key -> finding(cause, effect));
    }
    List<Finding> findings = List.copyOf(faults.values());
    Judgement judgement =
        Judgement.of(output, Outcome.UNSTABLE, findings.stream().map(Finding::diagnostic).toList());
    return inquiry.isWithinReach()
        ? new Examination(judgement, repairs(plan, options, field, judgement, findings))
        : Examination.of(judgement);
  }

  /** It is static, so that what waits for its repairs holds on to no automata. */
  private static Supplier<Judgement> repairs(
      Plan plan,
      CheckOptions options,
      FieldTrials field,
      Judgement judgement,
      List<Finding> findings) {
    return () ->
        judgement.withDiagnostics(
            findings.stream()
                .map(
                    finding ->
                        new Repairs(
                                plan,
                                judgement.output(),
                                finding.cause,
                                finding.effect,
                                options.budget(),
                                null)
                            .suggest()
                            .map(
                                repair ->
                                    options.documents().isEmpty()
                                        ? repair.fix()
                                        : Evidence.weighed(
                                            repair.fix(), field.loss(repair.output())))
                            .map(finding.diagnostic::fix)
                            .orElse(finding.diagnostic))
                .toList());
  }

  /**
   * A view can go wrong in several ways, and which is found depends on the strategy. One that has
   * been accepted is looked for before another is reported.
   */
  private List<Effect> asAccepted(List<Effect> found) {
    if (accepted.isEmpty()
        || inquiry.isSearchedWhole()
        || found.stream().allMatch(this::isAccepted)) {
      return found;
    }
    if (Strategy.first(Strategy.ON_ROWS, inquiry).orElse(null) instanceof Ruling.Refuted shortest
        && shortest.effects().stream().allMatch(this::isAccepted)) {
      return shortest.effects();
    }
    return inquiry
        .trials(
            edit ->
                Optional.ofNullable(inquiry.replay().unclean(edit))
                    .filter(this::isAccepted)
                    .isPresent())
        .find(List.of())
        .map(edit -> List.of(replayed(edit)))
        .orElse(found);
  }

  private boolean isAccepted(Effect effect) {
    return accepted.contains(cause(effect).code().id());
  }

  private Cause cause(Effect effect) {
    return new Blame(output, inquiry.dag(), inquiry.replay().engine(), effect).cause();
  }

  private Effect replayed(Witness edit) {
    return requireNonNull(inquiry.replay().unclean(edit));
  }

  private Finding finding(Cause cause, Effect found) {
    Effect effect = dressed(cause, found);
    if (options.documents().isEmpty()) {
      return new Finding(cause, effect, told(cause, effect));
    }
    FieldTrials.Count count =
        count(effect.change().column(), List.of(effect.witness().replacement()));
    Diagnostic diagnostic = told(cause, effect);
    for (FieldTrials.Hit hit : count.first()) {
      Effect real = replayed(hit.edit());
      Cause its = cause(real);
      if (its.code() == cause.code() || accepted.isEmpty()) {
        diagnostic = told(its, real).note("taken from", hit.place());
        break;
      }
    }
    return new Finding(
        cause,
        effect,
        Evidence.counted(
            diagnostic, count, "from the documents and from a counterexample", field.skipped()));
  }

  private FieldTrials.Count count(int column, List<String> given) {
    return field.count(column, given, true, edit -> inquiry.replay().unclean(edit) != null);
  }

  private Diagnostic told(Cause cause, Effect effect) {
    return Narration.tell(cause, effect).about(output.name(), effect.witness());
  }

  /** The same fault with values that look real, if the new value is sure to be in the domain. */
  private Effect dressed(Cause cause, Effect found) {
    try {
      Witness same = Plausible.dressed(found.witness(), inquiry.alphabet());
      Witness edit =
          inquiry.replay().unclean(same) != null
                  && (seesOnlyLetters(inquiry.dag()) || isHeld(same, found))
              ? same
              : found.witness();
      Witness varied =
          edit.document().length() * inquiry.dag().graph().vertexSet().size() > MAX_VARIED
                  || !(edit.document() + edit.replacement()).contains("00")
              ? edit
              : Plausible.withoutZeros(
                  edit,
                  other ->
                      hasLikeEffect(other, found)
                          && (other.replacement().equals(edit.replacement())
                              || isHeld(other, found)));
      return Stream.of(varied, edit)
          .distinct()
          .map(this::replayed)
          .filter(effect -> cause(effect).identity().equals(cause.identity()))
          .findFirst()
          .orElse(found);
    } catch (CannotEvaluate e) {
      return found;
    }
  }

  private boolean hasLikeEffect(Witness edit, Effect found) {
    Effect effect = inquiry.replay().unclean(edit);
    return effect != null
        && effect.before().size() == found.before().size()
        && effect.difference().equals(found.difference());
  }

  /**
   * True only if the new value is in the domain: that is declared, or the column holds it in some
   * text.
   */
  private boolean isHeld(Witness edit, Effect found) {
    int column = found.change().column();
    return output.domains().containsKey(column)
        || Stream.of(edit.editedDocument(), edit.replacement())
            .map(inquiry.replay()::extract)
            .anyMatch(
                table ->
                    IntStream.range(0, table.size())
                        .anyMatch(
                            row ->
                                table.source(row, column) != null
                                    && edit.replacement().equals(table.text(row, column))));
  }

  /** Whether the rows are the same in any two texts that spell the same letters of the alphabet. */
  private static boolean seesOnlyLetters(Dag dag) {
    Set<Operator.Kind> blind =
        EnumSet.of(
            Operator.Kind.DOCUMENT,
            Operator.Kind.SCAN,
            Operator.Kind.EXTRACT,
            Operator.Kind.JOIN,
            Operator.Kind.PROJECT,
            Operator.Kind.UNION,
            Operator.Kind.MINUS,
            Operator.Kind.CONSOLIDATE,
            Operator.Kind.VIEW,
            Operator.Kind.BLOCKS);
    return dag.all(Operator.class).stream()
            .allMatch(
                operator ->
                    blind.contains(operator.kind()) && !operator.types().contains(Type.TEXT))
        && dag.tests().stream()
            .noneMatch(test -> test instanceof Filter.SameValue || test instanceof Filter.Greater)
        && dag.graphs().stream().noneMatch(FunctionGraph.Opaque.class::isInstance);
  }
}
