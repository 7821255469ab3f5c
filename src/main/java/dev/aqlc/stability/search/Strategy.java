package dev.aqlc.stability.search;

import java.util.List;
import java.util.Optional;

/** One way to a verdict. It gives none when it does not apply, or cannot tell. */
public interface Strategy {
  /** The strategies that need only automata, from the most exact. */
  List<Strategy> ON_AUTOMATA =
      List.of(ExactSearch::wholeView, ExactSearch::operandsInPairs, WordList::prove);

  Optional<Ruling> decide(Inquiry inquiry);

  /** The ruling of the first strategy that has one. */
  static Optional<Ruling> first(List<Strategy> strategies, Inquiry inquiry) {
    for (Strategy strategy : strategies) {
      Optional<Ruling> ruling = strategy.decide(inquiry);
      if (ruling.isPresent()) {
        return ruling;
      }
    }
    return Optional.empty();
  }
}
