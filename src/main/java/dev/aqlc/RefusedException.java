package dev.aqlc;

import java.util.List;

/** Edits were refused, and nothing was changed. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String[] reasons;

  RefusedException(List<String> reasons) {
    super(reasons.get(0) + (reasons.size() > 1 ? " (and " + (reasons.size() - 1) + " more)" : ""));
    this.reasons = reasons.toArray(new String[0]);
  }

  /** Each refusal, with the edit that it is about and its cause. */
  public List<String> reasons() {
    return List.of(reasons);
  }
}
