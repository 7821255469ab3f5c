package dev.aqlc.lower;

import dev.aqlc.automata.Budget;
import dev.aqlc.collect.TupleNumbering;

/**
 * Boolean functions as ordered binary decision diagrams. A function is the number of a node, which
 * asks one variable and leads on to a function for each answer. "x0 and not x1" is node 3 of:
 *
 * <pre>
 * node   variable   if false   if true
 * 2      x0         FALSE      TRUE
 * 3      x1         2          FALSE
 * </pre>
 *
 * <p>Equal functions have equal numbers, because variables are asked in one order, no node has two
 * equal branches, and no node is made twice. A later variable lies nearer the root, so that growing
 * sets of threads share their older part.
 *
 * <p>{@link #ite} costs up to the product of its operands' sizes while its cache holds, and a
 * diagram can be exponential in its variables. Both nodes and cache misses are charged to the
 * budget.
 */
final class Bdd {
  static final int FALSE = 0;
  static final int TRUE = 1;

  // The fields of a node.
  private static final int VARIABLE = 0;
  private static final int IF_FALSE = 1;
  private static final int IF_TRUE = 2;

  /** The variable of a constant, which is below all others. */
  private static final int NO_VARIABLE = -1;

  /** The ints in an entry of the cache, and the most entries. */
  private static final int ENTRY = 4;

  private static final int MAX_CACHE = 1 << 18;
  private static final int MISSES_PER_PART = 8;

  private final Budget budget;
  private final TupleNumbering nodes = new TupleNumbering();
  private final int[] key = new int[3];

  /**
   * Recent results of {@link #ite}, as (condition, then, otherwise, result). An entry overwrites
   * any other in its slot. An unused one matches nothing, since its condition is a constant.
   */
  private int[] cache = new int[256 * ENTRY];

  private int misses;

  Bdd(Budget budget) {
    this.budget = budget;
    nodes.intern(NO_VARIABLE, FALSE, FALSE);
    nodes.intern(NO_VARIABLE, TRUE, TRUE);
  }

  static boolean isConstant(int function) {
    return function <= TRUE;
  }

  int variable(int variable) {
    return node(variable, FALSE, TRUE);
  }

  /** The variable at the root, or -1 for a constant. */
  int top(int function) {
    return nodes.get(function, VARIABLE);
  }

  /** The function with its root variable set. */
  int branch(int function, boolean value) {
    return nodes.get(function, value ? IF_TRUE : IF_FALSE);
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
    if (isConstant(condition) || then == otherwise) {
      return condition == FALSE ? otherwise : then;
    }
    if (then == TRUE && otherwise == FALSE) {
      return condition;
    }
    // Multiplying by large odd numbers mixes best into the high bits, so the low ones are dropped.
    int hash = (((condition * 0x9E3779B1 + then) * 0x85EBCA6B + otherwise) * 0x9E3779B1) >>> 12;
    int slot = (ENTRY * hash) & (cache.length - 1);
    if (cache[slot] == condition && cache[slot + 1] == then && cache[slot + 2] == otherwise) {
      return cache[slot + 3];
    }
    if ((++misses & (MISSES_PER_PART - 1)) == 0) {
      budget.spendParts(1);
    }
    if (misses > cache.length && cache.length < ENTRY * MAX_CACHE) {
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
    // The cache may have grown in the meantime.
    slot = (ENTRY * hash) & (cache.length - 1);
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
    key[VARIABLE] = variable;
    key[IF_FALSE] = low;
    key[IF_TRUE] = high;
    int before = nodes.size();
    int id = nodes.intern(key);
    if (id == before) {
      budget.spendParts(3);
    }
    return id;
  }
}
