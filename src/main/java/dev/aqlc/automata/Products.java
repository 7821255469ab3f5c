package dev.aqlc.automata;

import static dev.aqlc.automata.AutomatonBuilder.acceptIf;
import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;
import static dev.aqlc.collect.SetOperation.DIFFERENCE;
import static dev.aqlc.collect.SetOperation.INTERSECTION;
import static dev.aqlc.collect.SetOperation.UNION;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.SetOperation;
import dev.aqlc.collect.TupleNumbering;
import java.util.function.IntUnaryOperator;

/**
 * The operations of the {@link Algebra} that run two automata in step. A state is a state of each,
 * and either may be DEAD where the other can still make the pair accept.
 */
final class Products {
  // The fields of a state.
  private static final int A = 0;
  private static final int B = 1;

  /** In {@link #differingPairs}: 1 once the two runs have had different operations. */
  private static final int DIFFER = 2;

  /** In {@link #pair}: where the number of a state is kept. */
  private static final int NUMBER = 2;

  private final int end;
  private final Budget budget;

  Products(int end, Budget budget) {
    this.end = end;
    this.budget = budget;
  }

  EvsetAutomaton join(EvsetAutomaton a, EvsetAutomaton b) {
    if (a.isEmpty() || b.isEmpty()) {
      return AutomatonBuilder.empty(end, a.markers() | b.markers(), budget);
    }
    long shared = a.markers() & b.markers();
    return build(
        a.markers() | b.markers(),
        new int[] {START, START},
        (state, builder) -> {
          for (int i = 0; i < a.degree(state[A]); i++) {
            for (int j = 0; j < b.degree(state[B]); j++) {
              if (agree(a.operation(state[A], i), b.operation(state[B], j), shared)) {
                builder.move(
                    a.operation(state[A], i) | b.operation(state[B], j),
                    pair(
                        a, a.reader(state[A], i), b, b.reader(state[B], j), INTERSECTION, builder));
              }
            }
          }
        });
  }

  boolean intersect(EvsetAutomaton a, EvsetAutomaton b) {
    long shared = a.markers() & b.markers();
    TupleNumbering pairs = new TupleNumbering();
    int[] next = {START, START};
    if (!a.isEmpty() && !b.isEmpty()) {
      pairs.intern(next);
    }
    for (int pair = 0; pair < pairs.size(); pair++) {
      budget.spend(1);
      int first = pairs.get(pair, A);
      int second = pairs.get(pair, B);
      for (int i = 0; i < a.degree(first); i++) {
        for (int j = 0; j < b.degree(second); j++) {
          if (!agree(a.operation(first, i), b.operation(second, j), shared)) {
            continue;
          }
          for (int letter = 0; letter <= end; letter++) {
            next[A] = a.next(a.reader(first, i), letter);
            next[B] = b.next(b.reader(second, j), letter);
            if (next[A] != DEAD && next[B] != DEAD) {
              if (letter == end) {
                return true;
              }
              pairs.intern(next);
            }
          }
        }
      }
    }
    return false;
  }

  EvsetAutomaton union(EvsetAutomaton a, EvsetAutomaton b) {
    if (a.isEmpty() || b.isEmpty()) {
      return (a.isEmpty() ? b : a).renamed(a.markers() | b.markers(), operation -> operation);
    }
    return build(
        a.markers() | b.markers(),
        new int[] {START, START},
        (state, builder) -> {
          for (int i = 0; state[A] != DEAD && i < a.degree(state[A]); i++) {
            long operation = a.operation(state[A], i);
            builder.move(
                operation,
                pair(
                    a,
                    a.reader(state[A], i),
                    b,
                    b.readerAfter(state[B], operation),
                    UNION,
                    builder));
          }
          for (int j = 0; state[B] != DEAD && j < b.degree(state[B]); j++) {
            if (a.readerAfter(state[A], b.operation(state[B], j)) == DEAD) {
              builder.move(
                  b.operation(state[B], j),
                  pair(a, DEAD, b, b.reader(state[B], j), UNION, builder));
            }
          }
        });
  }

  EvsetAutomaton minus(EvsetAutomaton a, EvsetAutomaton b) {
    if (a.isEmpty() || b.isEmpty()) {
      return a;
    }
    return build(
        a.markers(),
        new int[] {START, START},
        (state, builder) -> {
          for (int i = 0; i < a.degree(state[A]); i++) {
            long operation = a.operation(state[A], i);
            builder.move(
                operation,
                pair(
                    a,
                    a.reader(state[A], i),
                    b,
                    b.readerAfter(state[B], operation & b.markers()),
                    DIFFERENCE,
                    builder));
          }
        });
  }

  /** Where two readers go on each letter. Which of them have to accept depends on the operation. */
  private IntUnaryOperator pair(
      EvsetAutomaton a,
      int aReader,
      EvsetAutomaton b,
      int bReader,
      SetOperation operation,
      AutomatonBuilder builder) {
    // Neighbouring letters mostly go to one pair, so the last is kept, with its number behind it.
    int[] last = {DEAD, DEAD, DEAD};

    return letter -> {
      int first = a.next(aReader, letter);
      int second = b.next(bReader, letter);
      boolean kept = operation.keeps(first != DEAD, second != DEAD);
      if (letter == end) {
        return acceptIf(kept);
      }
      // While both live, a difference has to go on: the second may yet die.
      if (!kept && (first == DEAD || second == DEAD)) {
        return DEAD;
      }
      if (first != last[A] || second != last[B]) {
        last[A] = first;
        last[B] = second;
        last[NUMBER] = builder.state(last, 2);
      }
      return last[NUMBER];
    };
  }

  /**
   * One run for each pair of different rows that agree on the operations of {@code key}. Its own
   * operations mean nothing: they only keep the moves apart, to be projected away.
   */
  EvsetAutomaton differingPairs(EvsetAutomaton rows, long key) {
    if (rows.isEmpty()) {
      return rows;
    }
    return build(
        Long.MAX_VALUE, // Every bit that a pair of indexes can have.
        new int[] {START, START, 0},
        (state, builder) -> {
          for (int i = 0; i < rows.degree(state[A]); i++) {
            // While the rows are the same, (j, i) would only mirror (i, j).
            for (int j = state[DIFFER] == 0 ? i : 0; j < rows.degree(state[B]); j++) {
              long mine = rows.operation(state[A], i);
              long theirs = rows.operation(state[B], j);
              int first = rows.reader(state[A], i);
              int second = rows.reader(state[B], j);
              int differ = mine != theirs ? 1 : state[DIFFER];
              if (agree(mine, theirs, key)) {
                builder.move(
                    LongIntMap.pair(i, j),
                    letter -> {
                      int a = rows.next(first, letter);
                      int b = rows.next(second, letter);
                      if (a == DEAD || b == DEAD) {
                        return DEAD;
                      }
                      return letter == end ? acceptIf(differ == 1) : builder.state(a, b, differ);
                    });
              }
            }
          }
        });
  }

  /** Whether two sets have the same operations out of {@code shared}. */
  private static boolean agree(long first, long second, long shared) {
    return ((first ^ second) & shared) == 0;
  }

  private EvsetAutomaton build(long markers, int[] start, AutomatonBuilder.Expansion expansion) {
    return AutomatonBuilder.build(end, markers, budget, start, expansion);
  }
}
