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

  final int end;
  private final Algebra algebra;
  private final TupleNumbering states = new TupleNumbering();

  /** For each state: its parent, and the letter and part that led to it. */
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

  final void visit(Part part, int letter, int[] state) {
    int before = states.size();
    if (states.intern(state) == before) {
      algebra.budget().spend(1);
      arrivals = 2 * before == arrivals.length ? Arrays.copyOf(arrivals, 4 * before) : arrivals;
      arrivals[2 * before] = current;
      arrivals[2 * before + 1] = letter << 2 | part.ordinal();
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

  private Found spell() {
    Map<Part, Deque<Integer>> words = new EnumMap<>(Part.class);
    for (int state = current; state >= 0; state = arrivals[2 * state]) {
      int arrival = arrivals[2 * state + 1];
      if (arrival >= 0) {
        words
            .computeIfAbsent(Part.values()[arrival & 3], part -> new ArrayDeque<>())
            .push(arrival >> 2);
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
