package dev.aqlc.stability.replay;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Span;
import org.jspecify.annotations.Nullable;

/**
 * What a counterexample did when the engine replayed it.
 *
 * @param change the edited cell
 * @param collision the cell that it collides with, if any; the difference is then empty
 */
public record Effect(
    Witness witness,
    Synthesis.Change change,
    Table before,
    Table after,
    Synthesis.@Nullable Collision collision,
    Synthesis.Difference difference) {
  public Span oldSpan() {
    return change.span();
  }

  public Span newSpan() {
    return new Span(witness.begin(), witness.begin() + witness.replacement().length());
  }
}
