package dev.aqlc.stability;

import dev.aqlc.source.DeepStack;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A verdict whose repairs have not been looked for yet. Each repair compiles the program again, so
 * a caller with many findings chooses which get one.
 */
public record Examination(Judgement judgement, Supplier<Judgement> withRepairs) {
  public static Examination of(Judgement judgement) {
    return new Examination(judgement, () -> judgement);
  }

  Examination map(UnaryOperator<Judgement> change) {
    return new Examination(change.apply(judgement), () -> change.apply(withRepairs.get()));
  }

  Judgement finish(CheckOptions options) {
    return options.suggestsRepairs() ? DeepStack.call(withRepairs) : judgement;
  }
}
