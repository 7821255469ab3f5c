package dev.aqlc.lower;

import dev.aqlc.automata.Budget;
import dev.aqlc.collect.TupleNumbering;

/**
 * Boolean functions as ordered binary decision diagrams: equal functions have equal numbers. A
 * later variable lies nearer the root, so that growing sets of threads share their older part.
 */
final class Bdd {
  static final int FALSE = 0;
  static final int TRUE = 1;

  private static final int MAX_CACHE = 1 << 18;

  private final Budget budget;
  private final TupleNumbering nodes = new TupleNumbering();
  private final int[] key = new int[3];

  /** Recent results of {@link #ite}, as (condition, then, otherwise, result). */
  private int[] cache = new int[4 << 8];

  private int misses;

  Bdd(Budget budget) {
    this.budget = budget;
    nodes.intern(-1, FALSE, FALSE);
    nodes.intern(-1, TRUE, TRUE);
  }

  int variable(int variable) {
    return node(variable, FALSE, TRUE);
  }

  /** The variable at the root, or -1 for a constant. */
  int top(int function) {
    return nodes.get(function, 0);
  }

  /** The function with its root variable set. */
  int branch(int function, boolean value) {
    return nodes.get(function, value ? 2 : 1);
  }

  int and(int a, int b) {
    return ite(a, b, FALSE);
  }

  int or(int a, int b) {
    return ite(a, TRUE, b);
  }

  int not(int a) {
    return ite(a, FALSE, TRUE);
  }

  /** If, then, else. */
  int ite(int condition, int then, int otherwise) {
    if (condition <= TRUE || then == otherwise) {
      return condition == FALSE ? otherwise : then;
    }
    if (then == TRUE && otherwise == FALSE) {
      return condition;
    }
    int hash = (((condition * 0x9E3779B1 + then) * 0x85EBCA6B + otherwise) * 0x9E3779B1) >>> 12;
    int slot = (4 * hash) & (cache.length - 1);
    if (cache[slot] == condition && cache[slot + 1] == then && cache[slot + 2] == otherwise) {
      return cache[slot + 3];
    }
    if ((++misses & 7) == 0) {
      budget.spendParts(1);
    }
    if (misses > cache.length && cache.length < 4 * MAX_CACHE) {
      cache = new int[4 * cache.length];
    }
    int top = Math.max(top(condition), Math.max(top(then), top(otherwise)));
    int low =
        ite(
            cofactor(condition, top, false),
            cofactor(then, top, false),
            cofactor(otherwise, top, false));
    int high =
        ite(
            cofactor(condition, top, true),
            cofactor(then, top, true),
            cofactor(otherwise, top, true));
    int result = node(top, low, high);
    slot = (4 * hash) & (cache.length - 1);
    cache[slot] = condition;
    cache[slot + 1] = then;
    cache[slot + 2] = otherwise;
    cache[slot + 3] = result;
    return result;
  }

  private int cofactor(int function, int variable, boolean value) {
    return top(function) == variable ? branch(function, value) : function;
  }

  private int node(int variable, int low, int high) {
    if (low == high) {
      return low;
    }
    key[0] = variable;
    key[1] = low;
    key[2] = high;
    int before = nodes.size();
    int id = nodes.intern(key);
    if (id == before) {
      budget.spendParts(3);
    }
    return id;
  }
}
