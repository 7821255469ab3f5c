package dev.aqlc.driver;

import dev.aqlc.stability.Judgement;

/** Write-back was asked of a view that is not stable. */
public final class NotStable extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Judgement judgement;

  NotStable(Judgement judgement) {
    super(judgement.subject() + " is " + judgement.outcome().id(), null, false, false);
    this.judgement = judgement;
  }

  public Judgement judgement() {
    return judgement;
  }
}
