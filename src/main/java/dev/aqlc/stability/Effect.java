package dev.aqlc.stability;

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
record Effect(
    Witness witness,
    Synthesis.Change change,
    Table before,
    Table after,
    Synthesis.@Nullable Collision collision,
    Synthesis.Difference difference) {
  Span oldSpan() {
    return change.span();
  }

  Span newSpan() {
    return new Span(witness.begin(), witness.begin() + witness.replacement().length());
  }
}
