package dev.aqlc.stability.repair;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.SpecimenBook;
import dev.aqlc.stability.replay.Specimens;
import dev.aqlc.stability.search.Inquiry;
import dev.aqlc.stability.search.NothingToEdit;
import dev.aqlc.stability.search.Ruling;
import dev.aqlc.stability.search.Strategy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds a small change to the source after which a view is stable and still extracts something. */
public final class Repairs {
  private static final int MAX_CANDIDATES = 24;

  private final Plan plan;
  private final Output output;
  private final long budget;

  public Repairs(Plan plan, Output output, long budget) {
    this.plan = plan;
    this.output = output;
    this.budget = Math.max(1, budget / 20);
  }

  public Optional<Fix> suggest(Cause cause, Effect effect) {
    RepairCandidates candidates = new RepairCandidates(output, cause, effect);
    return candidates
        .all()
        .distinct()
        .limit(MAX_CANDIDATES)
        .filter(fix -> works(fix, effect.witness()))
        .findFirst();
  }

  /** A change after which something other than the view itself is cured. */
  public Optional<Fix> suggest(Cause cause, Effect effect, Predicate<Plan> isCured) {
    return new RepairCandidates(output, cause, effect)
        .all()
        .distinct()
        .limit(MAX_CANDIDATES)
        .filter(
            fix -> {
              Plan changed = compile(fix);
              return changed.errors().size() <= plan.errors().size()
                  && changed.statements().stream()
                      .map(CleaningStatement::target)
                      .filter(target -> target.name().equals(output.name()))
                      .findFirst()
                      .filter(
                          target -> extractsSomething(new Replay(target, Dag.of(target.view()))))
                      .isPresent()
                  && isCured.test(changed)
                  && sparesOthers(fix, changed);
            })
        .findFirst()
        .map(
            fix ->
                new Fix(
                    fix.title().replace("the view is then stable", "the statement is then stable"),
                    fix.replacements()));
  }

  private Plan compile(Fix fix) {
    Map<String, String> texts = new HashMap<>(plan.texts());
    texts.put(fix.source().name(), fix.apply());
    return Binder.compile(plan.files(), texts);
  }

  private boolean works(Fix fix, Witness witness) {
    Plan changed = compile(fix);
    Output repaired = changed.output(output.name()).orElse(null);
    if (repaired == null || changed.errors().size() > plan.errors().size()) {
      return false;
    }
    Inquiry inquiry = new Inquiry(repaired, budget);
    Replay replay = inquiry.replay();
    // The counterexample still stands if its cell is still updatable and its replacement still in
    // the domain.
    int column = repaired.view().columnNames().indexOf(witness.column());
    Effect effect = repaired.updatable().contains(column) ? replay.unclean(witness) : null;
    if (effect != null
        && IntStream.range(0, effect.after().size())
            .anyMatch(row -> witness.replacement().equals(effect.after().text(row, column)))) {
      return false;
    }
    return isProved(inquiry)
        && NothingToEdit.warning(inquiry).isEmpty()
        && extractsSomething(replay)
        && sparesOthers(fix, changed);
  }

  /** There is a document in which both the old and the new view have a row. */
  private boolean extractsSomething(Replay replay) {
    Dag old = Dag.of(output.view());
    try {
      Random random = new Random(1);
      List<String> documents =
          new Specimens(old, new SpecimenBook(List.of(output.view())), new Budget(budget), random)
              .of(output.view());
      return documents.stream().anyMatch(document -> replay.extract(document).size() > 0);
    } catch (Budget.Exceeded | CannotEvaluate e) {
      return false;
    }
  }

  /** No other view that shares the changed regex stops being stable. */
  private boolean sparesOthers(Fix fix, Plan changed) {

    return plan.outputs().stream()
        .filter(
            other ->
                !other.name().equals(output.name())
                    && !other.updatable().isEmpty()
                    && fix.replacements().stream().anyMatch(edit -> uses(other, edit.range())))
        .allMatch(
            other ->
                changed.output(other.name()).filter(this::isProved).isPresent()
                    || !isProved(other));
  }

  private static boolean uses(Output view, SourceRange range) {
    return Dag.of(view.view()).extractors().stream()
        .anyMatch(
            extractor ->
                extractor.range().contains(range)
                    || (extractor instanceof Formula formula
                        && formula.regex().find(Regex.Chars.class).stream()
                            .anyMatch(chars -> chars.range().contains(range))));
  }

  private boolean isProved(Output view) {
    return isProved(new Inquiry(view, budget));
  }

  private static boolean isProved(Inquiry inquiry) {
    return Strategy.first(Strategy.PROOFS, inquiry)
        .filter(Ruling.Proved.class::isInstance)
        .isPresent();
  }
}
