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

  /** One whose reason goes on with a detail that may hold text of the document. */
  public static CannotEvaluate quoting(String reason, String detail, @Nullable Throwable cause) {
    return new CannotEvaluate(reason + detail, "", cause) {
      private static final long serialVersionUID = 1;

      @Override
      public String discreetExplanation() {
        return reason;
      }
    };
  }

  /** The explanation, without anything that may quote the document. */
  public String discreetExplanation() {
    return explanation();
  }

  /** Whether the caller can give something that helps. */
  public boolean hasAdvice() {
    return !advice.isEmpty();
  }

  /** The reason, and what to do about it. */
  public String explanation() {
    return getMessage() + (advice.isEmpty() ? "" : "; " + advice);
  }
}
