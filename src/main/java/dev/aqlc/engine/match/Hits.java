package dev.aqlc.engine.match;

/** A search of one subject for what every match holds. */
interface Hits {
  /** A position beyond every text. */
  int NONE = Integer.MAX_VALUE;

  /**
   * The first hit from a position on, or {@link #NONE}. It may be early. Positions must not
   * decrease.
   */
  int next(int from);

  /** The failed tries of the last search, if they are costly. */
  default int misses() {
    return 0;
  }
}
