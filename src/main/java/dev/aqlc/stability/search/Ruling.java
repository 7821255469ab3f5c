package dev.aqlc.stability.search;

import dev.aqlc.plan.Assumption;
import dev.aqlc.stability.replay.Effect;
import java.util.List;

/** What a {@link Strategy} has established about a view. */
public sealed interface Ruling {
  /**
   * Every edit is clean.
   *
   * @param assumed the assumptions that the proof rests on
   */
  record Proved(Proof proof, List<Assumption> assumed) implements Ruling {}

  /** The engine has replayed these counterexamples, at most one for each column. */
  record Refuted(List<Effect> effects) implements Ruling {}
}
