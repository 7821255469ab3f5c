package dev.aqlc.stability.search;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.engine.TooManyRows;
import dev.aqlc.lower.Approximation;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Opaque;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.replay.Effect;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lowers a view, and searches each updatable column: first in every document, and if that fails in
 * those that it assumes.
 */
final class ExactSearch {
  private static final String READ_ONLY = "if the view is never edited, mark it `@updatable none`";

  private static final String WRITE_ANYWAY = "pass `--allow-unstable` when you write; " + READ_ONLY;

  /** In parts, with its counts written out. */
  private static final int LONG_REGEX = 4000;

  private final Inquiry inquiry;
  private final Output output;
  private final List<Effect> effects = new ArrayList<>();
  private final Set<Assumption> assumed = new LinkedHashSet<>();

  private final long states;

  private ExactSearch(Inquiry inquiry, long states) {
    this.states = states;
    this.inquiry = inquiry;
    this.output = inquiry.output();
  }

  /** With a part of the budget. */
  static Strategy wholeView(int share) {
    return inquiry ->
        inquiry.hasFinished(ExactSearch.class)
            ? Optional.empty()
            : new ExactSearch(inquiry, inquiry.budget() / share)
                .run(List.of(inquiry.output().view()));
  }

  /**
   * The automaton of a union can be the product of its operands' sizes. Searching each against each
   * avoids it.
   */
  static Optional<Ruling> operandsInPairs(Inquiry inquiry) {
    return inquiry.isTooLarge() && inquiry.body() instanceof Operator.Union union
        ? new ExactSearch(inquiry, inquiry.budget()).run(union.inputs())
        : Optional.empty();
  }

  /** A list of many words is as long, but not through its counts. */
  private static boolean hasLongCounts(Regex regex) {
    return Shapes.unrolledSize(regex) > LONG_REGEX + 2L * regex.find(Regex.Chars.class).size();
  }

  private Optional<Ruling> run(List<Operator> operands) {
    Algebra algebra = inquiry.newAlgebra(states);
    Lowering lowering = new Lowering(algebra);
    try {
      // With counts this long, a search on rows hardly ever ends where that on walks has not.
      if (LoneRegex.isTooLarge(inquiry)
          && hasLongCounts(((Formula) inquiry.dag().extractors().get(0)).regex())) {
        algebra.budget().spend(states - states / 5);
      }
      LoweredView view = new LoweredView(inquiry, operands, lowering);

      boolean proved = true;
      for (int column : output.updatable()) {
        proved &= isClean(view, column);
      }
      inquiry.keep(view);
      inquiry.finish(ExactSearch.class);
      if (proved) {
        return Optional.of(
            new Ruling.Proved(
                view.automata.isWholeAndExact() ? Proof.EXACT : Proof.PARTS, List.copyOf(assumed)));
      }
      notRegular(view.automata);
    } catch (Budget.Exceeded | TooManyRows e) {
      if (states < inquiry.budget()) {
        if (inquiry.effects().isEmpty()) {
          inquiry.effects().addAll(effects);
        }
        return Optional.empty();
      }
      tooLarge(lowering.costliest(), requireNonNull(e.getMessage()));
    } catch (Opaque e) {
      opaque(e.origin());
    } catch (CannotEvaluate e) {
      inquiry.meet(
          new Label(output.view().range(), "an edit of this view may go wrong"),
          "to confirm a counterexample, the view has to run, and " + e.getMessage(),
          WRITE_ANYWAY);
    }
    return effects.isEmpty()
        ? Optional.empty()
        : Optional.of(new Ruling.Refuted(List.copyOf(effects)));
  }

  private boolean isClean(LoweredView view, int column) {
    view.algebra().budget().renew();
    ColumnSearch search = new ColumnSearch(inquiry, view, effects::add);
    boolean clean = search.isClean(view.edits(column));
    if (!clean && !search.hasRefuted() && !view.assumed.expressible().isEmpty()) {
      clean = search.isClean(view.edits(column).restrictedTo(view.assumed.documents()));
      assumed.addAll(view.assumed.expressible());
    }
    if (!clean
        && !search.hasRefuted()
        && view.automata.isWholeAndExact()
        && !view.automata.copiesText()
        && view.assumed.areAllExpressible()) {
      // Nothing was approximated, so the two readings of the plan disagree.
      throw new IllegalStateException(
          "the engine does not confirm the counterexample "
              + inquiry.suspects().get(inquiry.suspects().size() - 1));
    }
    return clean;
  }

  private void tooLarge(@Nullable Operator costliest, String reason) {
    inquiry.markTooLarge();
    inquiry.meet(
        costliest == null
            ? new Label(output.view().range(), "searching this view's edits is too much")
            : new Label(costliest.range(), "the automaton for this is too large"),
        reason,
        "raise `--budget`, or lower the counts and distances here; " + READ_ONLY);
  }

  private void opaque(Approximation construct) {
    inquiry.meet(
        new Label(construct.range(), "the checker cannot see through this"),
        "the checker has no automaton for "
            + construct.construct()
            + ", and no edit that was tried went wrong",
        inquiry.dag().missing().stream()
            .filter(missing -> construct.construct().startsWith(missing.toString()))
            .map(Missing::advice)
            .findFirst()
            .orElse("keep it away from the updatable columns, or " + WRITE_ANYWAY));
  }

  private void notRegular(ViewAutomata automata) {
    Approximation construct = automata.approximated();
    if (construct != null && !construct.construct().equals(Approximation.TEXTS)) {
      opaque(construct);
      return;
    }
    SourceRange place =
        construct != null
            ? construct.range()
            : inquiry.dag().tests().stream()
                .filter(Filter.SameValue.class::isInstance)
                .map(Filter::range)
                .findFirst()
                .orElse(output.view().range());
    inquiry.meet(
        new Label(place, "this depends on whether two texts are equal"),
        "comparing texts is not regular, and no edit that was tried went wrong",
        "keep the compared spans apart from the updatable ones, and compare spans rather than texts"
            + " where you can");
  }
}
