package dev.aqlc;

import dev.aqlc.stability.Outcome;

/** Whether editing a view's cells is safe. */
public enum Verdict {
  /** Proved: every edit changes its own cell and nothing else. */
  STABLE,
  /** There is a counterexample, and the engine has replayed it. */
  UNSTABLE,
  /** Neither could be shown. */
  UNPROVEN,
  /** It has no updatable column. */
  READ_ONLY;

  /** Whether a gate lets the view through. */
  public boolean passes() {
    return Outcome.valueOf(name()).passes();
  }
}
