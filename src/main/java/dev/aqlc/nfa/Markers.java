package dev.aqlc.nfa;

/**
 * Sets of variable operations, as bits: 2v opens variable v, and 2v + 1 closes it. So 0b0110 closes
 * variable 0 and opens variable 1. A set of <em>variables</em> is written as their open bits.
 */
public final class Markers {
  /**
   * The most variables in one automaton. The bits above theirs tell apart rows that differ in
   * constants.
   */
  public static final int MAX_VARIABLES = 24;

  /** The open bit of every variable. */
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

  /** Both operations of each variable below {@code count}. */
  public static long ofFirst(int count) {
    return open(count) - 1;
  }

  /** The variables that a set opens. */
  public static long opened(long markers) {
    return markers & OPENS;
  }

  /** The variables that a set closes. The shift moves each close bit onto its open bit. */
  public static long closed(long markers) {
    return (markers >> 1) & OPENS;
  }

  /** The variables that a set both opens and closes. At one position, those are the empty spans. */
  public static long empties(long markers) {
    return opened(markers) & closed(markers);
  }

  /** Both operations of each variable that a set both opens and closes. */
  public static long pairs(long markers) {
    long variables = empties(markers);
    return variables | variables << 1;
  }

  /** The variables that are open after a set of operations, given those that were open before. */
  public static long openAfter(long openBefore, long markers) {
    return (openBefore | opened(markers)) & ~closed(markers);
  }
}
