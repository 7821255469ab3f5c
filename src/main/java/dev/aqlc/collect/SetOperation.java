package dev.aqlc.collect;

/**
 * A way to combine two sets, as a truth table in four bits.
 *
 * <pre>
 * bit   the member is in   UNION   INTERSECTION   DIFFERENCE
 * 3     both               1       1              0
 * 2     the second only    1       0              0
 * 1     the first only     1       0              1
 * 0     neither            0       0              0
 * </pre>
 */
public enum SetOperation {
  UNION(0b1110),
  INTERSECTION(0b1000),
  DIFFERENCE(0b0010);

  private final int truthTable;

  SetOperation(int truthTable) {
    this.truthTable = truthTable;
  }

  public boolean keeps(boolean inFirst, boolean inSecond) {
    return (truthTable >> ((inFirst ? 1 : 0) + (inSecond ? 2 : 0)) & 1) != 0;
  }
}
