package dev.aqlc.bimachine;

import dev.aqlc.automata.Budget;
import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The stretches of the {@link Walks} that are a cell of one variable, from their ends to their
 * beginnings.
 */
final class OldValues {
  private final Walks walks;
  private final Edges backward;
  private final long[] operations;
  private final int variable;
  private final Budget budget;
  private final LongIntMap known = new LongIntMap();
  private final LongIntMap pastOf = new LongIntMap();
  private final TupleNumbering pasts = new TupleNumbering();
  private final TupleNumbering numbers = new TupleNumbering();
  private final List<int[]> sets = new ArrayList<>();

  // The last search: the nodes that bear its stamp, and the node and letter from which it reached
  // each.
  private final int[] seen;
  private final int[] later;
  private final int[] letters;
  private final int[] queue;
  private int stamp;

  OldValues(Walks walks, Edges backward, long[] operations, int variable, Budget budget) {
    this.walks = walks;
    this.backward = backward;
    this.operations = operations;
    this.variable = variable;
    this.budget = budget;
    seen = new int[operations.length];
    later = new int[operations.length];
    letters = new int[operations.length];
    queue = new int[operations.length + 1];
  }

  /** A cell that splits a surrogate pair cannot be edited. */
  boolean endsAt(int node) {
    return (operations[node] & Markers.close(variable)) != 0 && !walks.isInPair(node);
  }

  /** Nodes with the same operations and the same edges before them differ only in what follows. */
  private boolean isFirstWithItsPast(int node, BitSet pastsSeen) {
    if (pastOf.get(node) == LongIntMap.ABSENT) {
      IntStream.Builder past =
          IntStream.builder()
              .add(LongIntMap.high(operations[node]))
              .add(LongIntMap.low(operations[node]));
      for (int edge = backward.begin(node); edge < backward.end(node); edge++) {
        past.add(backward.letter(edge)).add(backward.target(edge));
      }
      pastOf.put(node, pasts.intern(past.build().toArray()));
    }
    boolean isFirst = !pastsSeen.get(pastOf.get(node));
    pastsSeen.set(pastOf.get(node));
    return isFirst;
  }

  /** The number of the set of nodes where a cell with this end can begin, one for each past. */
  int beginnings(int end) {
    if (known.get(end) == LongIntMap.ABSENT) {
      BitSet pastsSeen = new BitSet();
      int[] nodes =
          Arrays.stream(search(end)).filter(node -> isFirstWithItsPast(node, pastsSeen)).toArray();
      known.put(end, numbers.intern(nodes));
      if (sets.size() < numbers.size()) {
        sets.add(nodes);
      }
    }
    return known.get(end);
  }

  int[] nodes(int set) {
    return sets.get(set);
  }

  /** The letters of a shortest cell between two nodes. */
  List<Integer> between(int begin, int end) {
    search(end);
    List<Integer> word = new ArrayList<>();
    int node = begin;
    do {
      word.add(letters[node]);
      node = later[node];
    } while (operations[node] == 0);
    return word;
  }

  private int[] search(int end) {
    stamp++;
    IntStream.Builder found = IntStream.builder();
    int count = 0;
    queue[count++] = end;
    for (int i = 0; i < count; i++) {
      budget.spendParts(1 + (backward.end(queue[i]) - backward.begin(queue[i])) / 48);
      for (int edge = backward.begin(queue[i]); edge < backward.end(queue[i]); edge++) {
        int node = backward.target(edge);
        if (seen[node] != stamp) {
          seen[node] = stamp;
          later[node] = queue[i];
          letters[node] = backward.letter(edge);
          if (operations[node] == 0) {
            queue[count++] = node;
          } else if (!walks.isInPair(node)) {
            found.add(node);
          }
        }
      }
    }
    return found.build().sorted().toArray();
  }

  /** The letters that a cell can end with, as bits modulo 64. */
  long lastLetters() {
    long bits = 0;
    for (int node = 0; node < operations.length; node++) {
      for (int edge = backward.begin(node); edge < backward.end(node) && endsAt(node); edge++) {
        bits |= 1L << backward.letter(edge);
      }
    }
    return bits;
  }
}
