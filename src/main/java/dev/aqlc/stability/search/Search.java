package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.diagnostic.Witness;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * A breadth-first search over tuples of automaton states, which spells out the shortest path to a
 * goal.
 *
 * <p>Each step reads a letter for one {@link Part}. The path (BEFORE, x) (OLD, 1) (NEW, 2) (AFTER,
 * y) spells the document "x1y" and the edit of "1" to "2".
 *
 * <p>A tuple has to hold all that decides where a path can go on, since only the first path to it
 * is kept. Each new tuple costs one state of the budget. An instance runs once.
 */
@SuppressWarnings("EnumOrdinal") // States are tuples of ints.
abstract class Search {
  /** The part of a counterexample that a letter belongs to. */
  enum Part {
    BEFORE,
    OLD,
    NEW,
    AFTER
  }

  /** The text of each part. */
  record Found(Map<Part, String> parts) {
    String text(Part part) {
      return parts.getOrDefault(part, "");
    }

    Witness witness(String column, String replacement) {
      String head = text(Part.BEFORE) + text(Part.OLD);
      return new Witness(
          column, head + text(Part.AFTER), text(Part.BEFORE).length(), head.length(), replacement);
    }
  }

  static final int NO_LETTER = -1;

  /** Fills a field that means nothing in some phase, so that it tells no tuples apart. */
  static final int UNUSED = 0;

  private static final int PART_BITS = 2;

  final int end;
  private final Algebra algebra;
  private final TupleNumbering states = new TupleNumbering();

  /** Two ints for each state: its parent, and the {@link #packed} step that led to it. */
  private int[] arrivals = new int[64];

  private int current = -1;

  /** The search reads only the letters below this. */
  int letters;

  Search(Algebra algebra) {
    this.algebra = algebra;
    this.end = algebra.alphabet().end();
  }

  abstract void start();

  /** Visits the successors of a state, or says that it is a goal. */
  abstract boolean expand(int[] state);

  /** Queues a state if it is new. It is copied, so the caller may use the array again. */
  final void visit(Part part, int letter, int[] state) {
    int before = states.size();
    if (states.intern(state) == before) {
      algebra.budget().spend(1);
      arrivals = 2 * before == arrivals.length ? Arrays.copyOf(arrivals, 4 * before) : arrivals;
      arrivals[2 * before] = current;
      arrivals[2 * before + 1] = packed(letter, part);
    }
  }

  final Optional<Found> run(int letterCount) {
    letters = letterCount;
    start();
    for (current = 0; current < states.size(); current++) {
      if (expand(states.get(current))) {
        return Optional.of(spell());
      }
    }
    return Optional.empty();
  }

  /** The letter above the part. It is negative just for NO_LETTER. */
  private static int packed(int letter, Part part) {
    return letter << PART_BITS | part.ordinal();
  }

  private Found spell() {
    Map<Part, Deque<Integer>> words = new EnumMap<>(Part.class);
    for (int state = current; state >= 0; state = arrivals[2 * state]) {
      int arrival = arrivals[2 * state + 1];
      if (arrival >= 0) {
        Part part = Part.values()[arrival & ((1 << PART_BITS) - 1)];
        words.computeIfAbsent(part, key -> new ArrayDeque<>()).push(arrival >> PART_BITS);
      }
    }
    Map<Part, String> parts = new EnumMap<>(Part.class);
    words.forEach(
        (part, word) ->
            parts.put(
                part,
                algebra
                    .alphabet()
                    .sampleText(word.stream().mapToInt(Integer::intValue).toArray())));
    return new Found(parts);
  }
}
