package dev.aqlc.stability;

import dev.aqlc.plan.Output;
import dev.aqlc.stability.replay.FieldTrials;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * What to work out for a view.
 *
 * @param conditionsOnly judge by the paper's conditions alone
 * @param budget in states; docs/stability.md says how the phases share it
 * @param listsConditions also find which conditions fail, whatever the verdict
 * @param documents the user's own, on which findings and repairs are tried
 * @param accepted the ids of the codes that a baseline accepts for a view
 */
public record CheckOptions(
    boolean conditionsOnly,
    long budget,
    boolean listsConditions,
    boolean suggestsRepairs,
    List<FieldTrials.Document> documents,
    Function<Output, Set<String>> accepted) {
  public CheckOptions(
      boolean conditionsOnly, long budget, boolean listsConditions, boolean suggestsRepairs) {
    this(conditionsOnly, budget, listsConditions, suggestsRepairs, List.of(), view -> Set.of());
  }

  /** The verdict and its counterexamples, and nothing more. */
  public static CheckOptions verdictOnly(long budget) {
    return new CheckOptions(false, budget, false, false);
  }

  public CheckOptions on(List<FieldTrials.Document> given) {
    return new CheckOptions(
        conditionsOnly, budget, listsConditions, suggestsRepairs, given, accepted);
  }

  public CheckOptions accepting(Function<Output, Set<String>> codes) {
    return new CheckOptions(
        conditionsOnly, budget, listsConditions, suggestsRepairs, documents, codes);
  }
}
