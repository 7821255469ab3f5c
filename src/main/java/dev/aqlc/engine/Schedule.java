package dev.aqlc.engine;

import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * The order in which a root's operators are evaluated, and which of them as lists.
 *
 * <p>An operator is evaluated as a set unless something above it can tell: one that {@linkplain
 * Operator#countsRows counts rows}, or an output that is ordered.
 *
 * @param isOrdered whether an {@code order by} gives the root its order
 */
record Schedule(List<Operator> bottomUp, Set<Operator> listed, boolean isOrdered) {
  static Schedule of(Operator root) {
    List<Operator> order = Dag.of(root).bottomUp();
    Set<Operator> listed = Collections.newSetFromMap(new IdentityHashMap<>());
    boolean isOrdered = isOrdered(root);
    if (isOrdered) {
      listed.add(root);
    }
    for (int i = order.size() - 1; i >= 0; i--) {
      Operator operator = order.get(i);
      if (operator instanceof Operator.Project project
          && !project.columns().stream().allMatch(Scalar::isRepeatable)) {
        // It is worked out once, however many views read it.
        listed.add(operator);
      }
      listed.addAll(
          operator.countsRows()
              ? operator.inputs()
              : listed.contains(operator) ? showingThrough(operator) : List.of());
    }
    return new Schedule(order, listed, isOrdered);
  }

  /** The inputs whose duplicates or order show in the operator's list. */
  private static List<Operator> showingThrough(Operator operator) {
    return switch (operator.kind()) {
      case MINUS -> operator.inputs().subList(0, 1);
      case CONSOLIDATE ->
          ((Operator.Consolidate) operator).policy() == Policy.CONTAINS_BUT_NOT_EQUAL
              ? operator.inputs()
              : List.of();
      case SPLIT -> List.of();
      case DOCUMENT,
          SCAN,
          EXTRACT,
          JOIN,
          PROJECT,
          UNION,
          VIEW,
          TABLE,
          EXTERNAL,
          TABLE_CALL,
          DETAG,
          BLOCKS,
          GROUP,
          ORDER,
          LIMIT ->
          operator.inputs();
    };
  }

  /** Selecting from one ordered view keeps its order. */
  private static boolean isOrdered(Operator root) {
    Operator operator = root;
    while (operator.inputs().size() == 1
        && Set.of(
                Operator.Kind.VIEW, Operator.Kind.PROJECT, Operator.Kind.JOIN, Operator.Kind.LIMIT)
            .contains(operator.kind())) {
      operator = operator.inputs().get(0);
    }
    return operator instanceof Operator.Order;
  }
}
