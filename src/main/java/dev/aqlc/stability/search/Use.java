package dev.aqlc.stability.search;

import dev.aqlc.plan.Operator;
import java.util.BitSet;

/**
 * What the operators above make of an operator's columns.
 *
 * @param needed those that they read at all
 * @param frozen those whose text they read
 */
record Use(BitSet needed, BitSet frozen) {
  static Use none() {
    return new Use(new BitSet(), new BitSet());
  }

  static Use all(Operator operator) {
    return none().withAll(operator);
  }

  Use copy() {
    return new Use((BitSet) needed.clone(), (BitSet) frozen.clone());
  }

  Use withAll(Operator operator) {
    Use all = copy();
    all.needed.set(0, operator.width());
    return all;
  }

  /** The use of some adjacent columns, numbered from 0. */
  Use part(int offset, int width) {
    return new Use(needed.get(offset, offset + width), frozen.get(offset, offset + width));
  }

  /** Changes it in place. */
  void add(int column, boolean asText) {
    needed.set(column);
    if (asText) {
      frozen.set(column);
    }
  }
}
