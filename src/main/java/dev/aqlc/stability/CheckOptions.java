package dev.aqlc.stability;

/**
 * What to work out for a view.
 *
 * @param conditionsOnly judge by the paper's conditions alone
 * @param budget the states that each attempt at a verdict may use
 * @param listsConditions also find which conditions fail, whatever the verdict
 */
public record CheckOptions(
    boolean conditionsOnly, long budget, boolean listsConditions, boolean suggestsRepairs) {
  /** The verdict and its counterexamples, and nothing more. */
  public static CheckOptions verdictOnly(long budget) {
    return new CheckOptions(false, budget, false, false);
  }
}
