package dev.aqlc.engine;

import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * An operator with all that can be worked out about it before any document is read. It is
 * immutable.
 */
final class Node {
  private static final int MAX_COST = 1 << 24;

  final Operator operator;

  /** Nodes of one engine are numbered from 0, each after its inputs. */
  final int number;

  final List<Type> types;
  final List<Node> inputs;

  /**
   * The indexes of the inputs in the order of their evaluation. A join tries the cheap ones first.
   */
  final int[] order;

  /** For a join, its steps. */
  final List<Joiner.Step> steps;

  /** Whether each evaluation could give other rows, so that there must be only one. */
  final boolean isVolatile;

  /** Whether an {@code order by} gives it its order. Selecting from one ordered view keeps that. */
  final boolean isOrdered;

  final Operator.Kind kind;
  private final boolean countsRows;
  private final boolean[] readsListForList;

  /** A rough guess at the work of evaluating it with all that is below it. */
  private final int cost;

  Node(Operator operator, int number, List<Node> inputs) {
    this.operator = operator;
    this.number = number;
    this.inputs = inputs;
    types = operator.types();
    kind = operator.kind();
    countsRows = operator.countsRows();
    readsListForList = new boolean[inputs.size()];
    for (int i = 0; i < readsListForList.length; i++) {
      readsListForList[i] = decideReadsList(i);
    }
    steps = operator instanceof Operator.Join join ? Joiner.steps(join, inputs) : List.of();
    order =
        IntStream.range(0, inputs.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> steps.isEmpty() ? 0 : inputs.get(i).cost))
            .mapToInt(Integer::intValue)
            .toArray();
    isVolatile =
        operator instanceof Operator.TableCall
            || (operator instanceof Operator.Project project
                && !project.columns().stream().allMatch(Scalar::isRepeatable));
    isOrdered =
        operator instanceof Operator.Order
            || (inputs.size() == 1
                && inputs.get(0).isOrdered
                && Set.of(
                        Operator.Kind.VIEW,
                        Operator.Kind.PROJECT,
                        Operator.Kind.JOIN,
                        Operator.Kind.LIMIT)
                    .contains(operator.kind()));
    int own = operator instanceof Operator.Scan scan && scan.extractor() instanceof Formula ? 8 : 1;
    cost = (int) Math.min(MAX_COST, own + inputs.stream().mapToLong(input -> input.cost).sum());
  }

  /**
   * Whether it reads an input as a list. It does if it {@linkplain Operator#countsRows counts
   * rows}, or if it is wanted as a list itself and the input's duplicates or order show in that.
   */
  boolean readsList(int input, boolean asList) {
    return asList ? readsListForList[input] : countsRows;
  }

  private boolean decideReadsList(int input) {
    return operator.countsRows()
        || (switch (operator.kind()) {
          case MINUS -> input == 0;
          case CONSOLIDATE ->
              ((Operator.Consolidate) operator).policy() == Policy.CONTAINS_BUT_NOT_EQUAL;
          case SPLIT -> false;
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
              true;
        });
  }

  /** Whether it has no rows if this input has none. */
  boolean needsRowsIn(int input) {
    return switch (kind) {
      case JOIN, EXTRACT, PROJECT, CONSOLIDATE, VIEW, SPLIT, BLOCKS, ORDER, LIMIT, DETAG -> true;
      case MINUS -> input == 0;
      case DOCUMENT, SCAN, UNION, TABLE, EXTERNAL, TABLE_CALL, GROUP -> false;
    };
  }
}
