package dev.aqlc.lower;

/**
 * A view has cells that automata cannot even place, so no proof is attempted on them. The verdict
 * is a replayed {@code unstable}, or {@code unproven}.
 */
public final class Opaque extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final transient Approximation origin;

  Opaque(Approximation origin) {
    super(origin.construct(), null, false, false);
    this.origin = origin;
  }

  public Approximation origin() {
    return origin;
  }
}
