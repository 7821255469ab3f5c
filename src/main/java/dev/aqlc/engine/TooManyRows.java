package dev.aqlc.engine;

import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;

/** An operator gave more rows for one document than the engine was told to hold. */
public final class TooManyRows extends CannotEvaluate {
  private static final long serialVersionUID = 1;

  TooManyRows(SourceRange origin, int limit) {
    super(
        "the expression at " + origin + " gives more than " + Texts.count(limit, "row"),
        "raise `--max-rows`, or narrow the rule");
  }
}
