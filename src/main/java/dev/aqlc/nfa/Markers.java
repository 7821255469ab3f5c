package dev.aqlc.nfa;


/** Sets of variable operations, as bits: 2v opens variable v, and 2v + 1 closes it. */
public final class Markers {
  /**
   * The most variables in one automaton. The bits above theirs tell apart rows that differ in
   * constants.
   */
  public static final int MAX_VARIABLES = 24;

  public static final long OPENS = 0x5555_5555_5555L;
  public static final long CLOSES = OPENS << 1;

  private Markers() {}

  public static long open(int variable) {
    return 1L << (2 * variable);
  }

  public static long close(int variable) {
    return 2L << (2 * variable);
  }

  public static long both(int variable) {
    return 3L << (2 * variable);
  }

  /** The open bits of the variables that a set both opens and closes: the empty spans. */
  public static long empties(long markers) {
    return markers & (markers >> 1) & OPENS;
  }
}
