package dev.aqlc.plan;

import org.jspecify.annotations.Nullable;

/** The engine cannot give the rows of a document. */
public class CannotEvaluate extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final String advice;

  /** The advice is for the command line, and may be empty. */
  public CannotEvaluate(String reason, String advice, @Nullable Throwable cause) {
    super(reason, cause);
    this.advice = advice;
  }

  public CannotEvaluate(String reason, String advice) {
    this(reason, advice, null);
  }

  /** The reason, and what to do about it. */
  public String explanation() {
    return getMessage() + (advice.isEmpty() ? "" : "; " + advice);
  }
}
