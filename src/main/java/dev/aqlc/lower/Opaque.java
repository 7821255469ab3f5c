package dev.aqlc.lower;

import dev.aqlc.source.SourceRange;

/**
 * The one way in which the checker says that it has not been taught a construct. No proof is then
 * attempted on automata, so the verdict is a replayed {@code unstable}, or {@code unproven}.
 */
public final class Opaque extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient SourceRange range;

  /** The construct is named for users, as in "`Chomp`". */
  Opaque(String construct, SourceRange range) {
    super("the checker has no automaton for " + construct, null, false, false);
    this.range = range;
  }

  public SourceRange range() {
    return range;
  }
}
