package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.bimachine.RowAutomaton;
import dev.aqlc.bimachine.Walks;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Regex;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Lowers the formulas that have counts by way of a {@link RowAutomaton}. That can be the larger
 * detour too, so all the attempts of one lowering share a budget of their own.
 */
final class CountedFormulas {
  /** Below this count, {@link FormulaLowering} is the quicker. */
  private static final int LARGE = 16;

  private final Algebra algebra;

  private final IdentityHashMap<Extractor, Map<BitSet, Optional<EvsetAutomaton>>> known =
      new IdentityHashMap<>();

  CountedFormulas(Algebra lowering) {
    long states = lowering.budget().limit();
    algebra = new Algebra(lowering.alphabet(), new Budget(states / 4));
  }

  Optional<EvsetAutomaton> rows(Extractor extractor, BitSet needed) {
    return extractor instanceof Formula formula
            && hasCount(formula)
            && Walks.appliesTo(formula, needed)
        ? known
            .computeIfAbsent(formula, key -> new HashMap<>())
            .computeIfAbsent(needed, key -> lower(formula, needed))
        : Optional.empty();
  }

  private static boolean hasCount(Formula formula) {
    return formula.regex().find(Regex.Repeat.class).stream()
        .anyMatch(
            repeat -> (repeat.max() == Regex.UNBOUNDED ? repeat.min() : repeat.max()) >= LARGE);
  }

  private Optional<EvsetAutomaton> lower(Formula formula, BitSet needed) {
    try {
      return Optional.of(RowAutomaton.of(formula, needed, algebra));
    } catch (Budget.Exceeded e) {
      return Optional.empty();
    }
  }
}
