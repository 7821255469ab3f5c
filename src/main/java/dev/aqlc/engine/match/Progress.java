package dev.aqlc.engine.match;

/** How far a {@code find()} loop has got in a subject. */
final class Progress {
  private final Subject subject;
  private final boolean skipsPairs;

  /** Every match that begins before this has been given. */
  int at;

  private int resumed;

  Progress(Subject subject, boolean skipsPairs) {
    this.subject = subject;
    this.skipsPairs = skipsPairs;
    at = subject.from;
    resumed = at;
  }

  /** Java may step over the middle of a pair as it searches, but always tries where it resumes. */
  boolean tries(int start) {
    return start == resumed || !skipsPairs || !subject.splitsPair(start);
  }

  void matched(int start, int end) {
    at = Math.max(end, start + 1);
    resumed = at;
  }
}
