package dev.aqlc.automata;

import static dev.aqlc.automata.AutomatonBuilder.acceptIf;
import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.nfa.Markers;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.LongUnaryOperator;

/**
 * The operations of the {@link Algebra} that forget something, and so have to determinise. A state
 * is the sorted set of the states that the operand could be in.
 *
 * <p>Projecting x away from "an x on an 'a' that is three letters from the end" leaves a run for
 * each recent 'a', so the result has eight states, one for each set of them.
 */
final class Subsets {
  /** What a rewriting gives for a set of operations whose move is to be dropped. */
  static final long IMPOSSIBLE = -1;

  private final int end;
  private final Budget budget;

  Subsets(int end, Budget budget) {
    this.end = end;
    this.budget = budget;
  }

  /** The automaton with each set of operations rewritten. */
  EvsetAutomaton relabel(EvsetAutomaton a, long schema, LongUnaryOperator rewrite) {
    return a.isEmpty()
        ? AutomatonBuilder.empty(end, schema, budget)
        : build(
            schema,
            new int[] {START},
            (subset, builder) -> {
              Map<Long, Set<Integer>> readers = new TreeMap<>();
              for (int state : subset) {
                for (int i = 0; i < a.degree(state); i++) {
                  readers
                      .computeIfAbsent(
                          rewrite.applyAsLong(a.operation(state, i)), key -> new HashSet<>())
                      .add(a.reader(state, i));
                }
              }
              readers.remove(IMPOSSIBLE);
              readers.forEach((operation, set) -> builder.move(operation, inStep(a, set, builder)));
            });
  }

  /** Where a set of readers goes on each letter. It accepts if any of them does. */
  private IntUnaryOperator inStep(EvsetAutomaton a, Set<Integer> set, AutomatonBuilder builder) {
    int[] readers = new int[set.size()];
    int filled = 0;
    for (int reader : set) {
      readers[filled++] = reader;
    }
    budget.spendParts((long) readers.length * end / 16);
    int[] targets = new int[readers.length];
    return letter -> {
      int count = 0;
      for (int reader : readers) {
        targets[count] = a.next(reader, letter);
        count += targets[count] == DEAD ? 0 : 1;
      }
      if (count == 0 || letter == end) {
        return acceptIf(count > 0);
      }
      Arrays.sort(targets, 0, count);
      int distinct = 1;
      for (int i = 1; i < count; i++) {
        if (targets[i] != targets[distinct - 1]) {
          targets[distinct++] = targets[i];
        }
      }
      return builder.state(targets, distinct);
    };
  }

  /**
   * The texts between the two operations of a variable. Since {@code a} is pruned, what comes
   * before and after them need not be read. The empty set stands for the start.
   */
  EvsetAutomaton values(EvsetAutomaton a, int variable) {
    Set<Integer> first = new HashSet<>();
    boolean holdsEmpty = false;
    for (int state = 0; state < a.size(); state++) {
      for (int i = 0; i < a.degree(state); i++) {
        long own = a.operation(state, i) & Markers.both(variable);
        holdsEmpty |= own == Markers.both(variable);
        if (own == Markers.open(variable)) {
          first.add(a.reader(state, i));
        }
      }
    }
    boolean startAccepts = holdsEmpty;
    return build(
        0,
        new int[0],
        (subset, builder) -> {
          Set<Integer> readers = subset.length == 0 ? first : new HashSet<>();
          boolean closes = subset.length == 0 && startAccepts;
          for (int state : subset) {
            for (int i = 0; i < a.degree(state); i++) {
              if ((a.operation(state, i) & Markers.close(variable)) != 0) {
                closes = true;
              } else {
                readers.add(a.reader(state, i));
              }
            }
          }
          IntUnaryOperator step = inStep(a, readers, builder);
          int atEnd = acceptIf(closes);
          builder.move(0, letter -> letter == end ? atEnd : step.applyAsInt(letter));
        });
  }

  private EvsetAutomaton build(long markers, int[] start, AutomatonBuilder.Expansion expansion) {
    return AutomatonBuilder.build(end, markers, budget, start, expansion);
  }
}
