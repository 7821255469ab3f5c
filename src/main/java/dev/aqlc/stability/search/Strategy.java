package dev.aqlc.stability.search;

import java.util.List;
import java.util.Optional;

/** One way to a verdict. It gives none when it does not apply, or cannot tell. */
public interface Strategy {
  /** The exact searches on a small part of the budget, which is enough for most views. */
  List<Strategy> QUICK =
      List.of(
          LoneRegex::sameLetters,
          LoneRegex.walks(100),
          ExactSearch.wholeView(50),
          Strategy::foundEarlier,
          WordList::prove);

  /** The search for a view that is one regex, on the whole budget. */
  List<Strategy> ON_WALKS = List.of(LoneRegex.walks(1), Strategy::foundEarlier);

  /**
   * The searches for any view, each on the whole budget. They give the shortest counterexamples.
   */
  List<Strategy> ON_ROWS =
      List.of(
          DictionaryShapes::prove,
          ExactSearch.wholeView(1),
          ExactSearch::operandsInPairs,
          WordList::prove);

  /** For when only a proof is of use. */
  List<Strategy> PROOFS =
      List.of(
          LoneRegex::sameLetters,
          LoneRegex.walks(1),
          Strategy::foundEarlier,
          WordList::prove,
          inquiry ->
              LoneRegex.isTooLarge(inquiry)
                  ? Optional.empty()
                  : ExactSearch.wholeView(1).decide(inquiry));

  /** The counterexamples that a strategy has left for a later one to better. */
  private static Optional<Ruling> foundEarlier(Inquiry inquiry) {
    return inquiry.effects().isEmpty()
        ? Optional.empty()
        : Optional.of(new Ruling.Refuted(inquiry.effects()));
  }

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
