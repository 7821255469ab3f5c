package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.lower.Branch;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Operator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The documents that satisfy the {@code @assume} tags below a view. */
public final class AssumedDocuments {
  private final Dag dag;
  private final Lowering lowering;
  private final List<Assumption> expressible = new ArrayList<>();
  private @Nullable EvsetAutomaton documents;
  private boolean allExpressible = true;

  public AssumedDocuments(Dag dag, Lowering lowering) {
    this.dag = dag;
    this.lowering = lowering;
  }

  /** Those on regular views. Leaving out the others only makes a proof harder. */
  public List<Assumption> expressible() {
    documents();
    return expressible;
  }

  boolean areAllExpressible() {
    return allExpressible;
  }

  public EvsetAutomaton documents() {
    if (documents != null) {
      return documents;
    }
    Algebra algebra = lowering.algebra();
    EvsetAutomaton violations = algebra.empty(0);
    for (Operator.View view : dag.assuming()) {
      for (Assumption assumption : view.assumptions()) {
        BitSet columns = new BitSet();
        Stream.concat(assumption.key().stream(), assumption.dependents().stream())
            .forEach(columns::set);
        Relation relation = lowering.lower(view, columns);
        allExpressible &= relation.isExact();
        if (relation.isExact()) {
          violations =
              algebra.union(violations, violations(relation, assumption.key(), columns, algebra));
          expressible.add(assumption);
        }
      }
    }
    documents = algebra.complement(violations);
    return documents;
  }

  /** The documents with two rows that agree on the key and differ in one of {@code columns}. */
  public static EvsetAutomaton violations(
      Relation relation, Collection<Integer> key, BitSet columns, Algebra algebra) {
    IntUnaryOperator variable = column -> columns.get(0, column).cardinality();
    List<Branch> keyed =
        relation.branches().stream()
            .filter(branch -> key.stream().allMatch(column -> branch.variable(column) >= 0))
            .toList();
    EvsetAutomaton rows =
        new Relation(keyed, null).flatten(variable, -1, new Numbering<>(), algebra);
    long keyMarkers =
        key.stream()
            .mapToLong(column -> Markers.both(variable.applyAsInt(column)))
            .reduce(0, (a, b) -> a | b);
    return algebra.keyViolations(rows, keyMarkers, rows.markers() & ~keyMarkers);
  }
}
