package dev.aqlc;

import dev.aqlc.plan.Assumption;
import dev.aqlc.stability.Judgement;
import java.util.List;

/** The result of {@link View#check()}. */
public final class CheckResult {
  private final Judgement judgement;

  CheckResult(Judgement judgement) {
    this.judgement = judgement;
  }

  /** The view's true verdict, whatever its {@code @accept} tags say. */
  public Verdict verdict() {
    return Verdict.valueOf(judgement.outcome().name());
  }

  /** The {@code @assume} tags that a proof rests on, such as "id -> date". */
  public List<String> assumptions() {
    return judgement.assumed().stream().map(Assumption::toString).toList();
  }

  /** Why the view is not stable, one problem for each fault; or warnings about a stable one. */
  public List<Problem> problems() {
    return judgement.diagnostics().stream().map(Problem::new).toList();
  }

  @Override
  public String toString() {
    return judgement.subject() + ": " + judgement.summary();
  }
}
