package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The texts that may be written into a cell, as a lazy deterministic automaton that reads from the
 * right.
 */
public final class NewValues {
  public static final int START = 0;
  public static final int DEAD = -1;

  private final Edges backward;
  private final IntPredicate begins;
  private final IntPredicate goesOn;
  private final Algebra algebra;

  /** Each state is 1 if a value begins there and else 0, and then the nodes that can read on. */
  private final TupleNumbering states = new TupleNumbering();

  private final List<int[]> rows = new ArrayList<>();
  private final int[] seen;
  private int stamp;

  private NewValues(
      Edges backward,
      IntPredicate ends,
      IntPredicate begins,
      IntPredicate goesOn,
      Algebra algebra) {
    this.backward = backward;
    this.begins = begins;
    this.goesOn = goesOn;
    this.algebra = algebra;
    seen = new int[backward.nodes()];
    states.intern(
        IntStream.concat(IntStream.of(0), IntStream.range(0, backward.nodes()).filter(ends))
            .toArray());
  }

  /** Those that a variable holds in some document. No other variable may lie inside it. */
  static NewValues of(Walks walks, Edges backward, int variable, Algebra algebra) {
    return new NewValues(
        backward,
        node -> (walks.operations(node) & Markers.close(variable)) != 0 && !walks.isInPair(node),
        node -> (walks.operations(node) & Markers.open(variable)) != 0 && !walks.isInPair(node),
        node -> walks.operations(node) == 0,
        algebra);
  }

  /** Those of an automaton without variables, but for the empty text. */
  public static NewValues of(EvsetAutomaton language, Algebra algebra) {
    int end = algebra.alphabet().end();
    Edges edges = new Edges();
    for (int state = 0; state < language.size(); state++) {
      for (int letter = 0; letter < end; letter++) {
        int target = language.next(language.readerAfter(state, 0), letter);
        if (target != EvsetAutomaton.DEAD) {
          edges.add(letter, target);
        }
      }
      edges.endNode();
    }
    return new NewValues(
        edges.reversed(),
        state -> language.next(language.readerAfter(state, 0), end) != EvsetAutomaton.DEAD,
        state -> state == EvsetAutomaton.START,
        state -> true,
        algebra);
  }

  /** Whether what has been read is a whole value. */
  boolean accepts(int state) {
    return states.get(state, 0) == 1;
  }

  int next(int state, int letter) {
    while (rows.size() <= state) {
      rows.add(row(states.get(rows.size())));
    }
    return rows.get(state)[letter];
  }

  private int[] row(int[] state) {
    int[] row = new int[algebra.alphabet().end()];
    int[] edges = new int[state.length];
    for (int i = 1; i < state.length; i++) {
      edges[i] = backward.begin(state[i]);
    }
    int[] tuple = new int[16];
    for (int letter = 0; letter < row.length; letter++) {
      stamp++;
      tuple[0] = 0;
      int length = 1;
      int work = state.length;
      for (int i = 1; i < state.length; i++) {
        for (;
            edges[i] < backward.end(state[i]) && backward.letter(edges[i]) == letter;
            edges[i]++, work++) {
          int node = backward.target(edges[i]);
          if (seen[node] != stamp) {
            seen[node] = stamp;
            tuple[0] |= begins.test(node) ? 1 : 0;
            tuple = length == tuple.length ? Arrays.copyOf(tuple, 2 * length) : tuple;
            tuple[length] = node;
            length += goesOn.test(node) ? 1 : 0;
          }
        }
      }
      algebra.budget().spendParts(1 + (work + 2L * length) / 16);
      Arrays.sort(tuple, 1, length);
      row[letter] = length == 1 && tuple[0] == 0 ? DEAD : states.intern(tuple, length);
    }
    return row;
  }

  /**
   * Whether there are two values at least. It follows the one path, for as long as there is one.
   */
  boolean hasSeveral() {
    for (int state = START; ; ) {
      int choices = accepts(state) ? 1 : 0;
      int target = DEAD;
      for (int letter = 0; letter < algebra.alphabet().end(); letter++) {
        if (next(state, letter) != DEAD) {
          target = next(state, letter);
          choices +=
              letter == algebra.alphabet().trail() ? 1 : algebra.alphabet().members(letter).size();
        }
      }
      if (choices > 1 || target == DEAD) {
        return choices > 1;
      }
      state = target;
    }
  }
}
