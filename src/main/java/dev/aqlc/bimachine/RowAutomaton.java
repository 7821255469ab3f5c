package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.AutomatonBuilder;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Formula;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Turns {@link Walks}, where a path is a whole table, into an automaton with one run for each row.
 *
 * <p>A run guesses the row to report, and a state is the set of guesses that the text and the
 * operations so far allow. After "key-ab" of {@code key-\w{9}} with nothing reported, it has one
 * node for each thing that the rest of the text could be: long enough for a match or not. So it
 * remembers only what some rest could bring to light, where {@code FormulaLowering} remembers every
 * thread.
 *
 * <p>Right because no cell is empty and each match has all of them. So the operations of a path
 * fall into rows in one way: a row ends when its last cell closes.
 */
public final class RowAutomaton {
  // What a guess has done with the row that it reports.
  private static final int WAITS = 0;
  private static final int REPORTS = 1;

  /**
   * From here on only the text has to be checked, so the guess is at a place, and not at a node.
   */
  private static final int DONE = 2;

  private final Walks walks;
  private final Algebra algebra;
  private final long markers;

  /** The operations so far of the current match. */
  private final Numbering<Long> seenSets = new Numbering<>();

  /** Each is a stage, a node or place, and the number of its seen set. */
  private final TupleNumbering guesses = new TupleNumbering();

  private RowAutomaton(Walks walks, long markers, Algebra algebra) {
    this.walks = walks;
    this.markers = markers;
    this.algebra = algebra;
    seenSets.number(0L);
  }

  /** The rows of some variables, to which {@link Walks#appliesTo} has to apply. */
  public static EvsetAutomaton of(Formula formula, BitSet variables, Algebra algebra) {
    Walks walks = new Walks(formula, variables, false, algebra);
    RowAutomaton rows =
        new RowAutomaton(walks, variables.stream().mapToLong(Markers::both).sum(), algebra);
    int[] start =
        IntStream.range(0, walks.forward().nodes())
            .filter(walks::isStart)
            .map(node -> rows.guesses.intern(WAITS, node, 0))
            .toArray();
    return algebra.build(rows.markers, start, rows::expand);
  }

  /** The guesses that go on with one set of operations. */
  private final class Move {
    final BitSet[] byLetter = new BitSet[algebra.alphabet().end()];
    boolean accepts;

    void add(int stage, int at, long seen) {
      Edges edges = stage == DONE ? walks.placesForward() : walks.forward();
      accepts |= stage == DONE && walks.isEndPlace(at);
      algebra.budget().spendParts(1 + (edges.end(at) - edges.begin(at)) / 4);
      int[] guess = {stage, 0, seenSets.number(seen)};
      for (int edge = edges.begin(at); edge < edges.end(at); edge++) {
        int letter = edges.letter(edge);
        guess[1] = edges.target(edge);
        byLetter[letter] = byLetter[letter] == null ? new BitSet() : byLetter[letter];
        byLetter[letter].set(guesses.intern(guess));
      }
    }
  }

  private void expand(int[] state, AutomatonBuilder builder) {
    Map<Long, Move> moves = new TreeMap<>();
    LongFunction<Move> move = operations -> moves.computeIfAbsent(operations, key -> new Move());
    for (int guess : state) {
      int stage = guesses.get(guess, 0);
      int at = guesses.get(guess, 1);
      if (stage == DONE) {
        move.apply(0).add(DONE, at, 0);
        continue;
      }
      long closes = walks.operations(at) & Markers.CLOSES;
      long opens = Markers.opened(walks.operations(at));
      long seen = seenSets.get(guesses.get(guess, 2)) | closes;
      if (stage == REPORTS && seen == markers) {
        move.apply(closes).add(DONE, walks.place(at), 0);
      } else if (stage == REPORTS) {
        move.apply(closes | opens).add(REPORTS, at, seen | opens);
      } else {
        seen = seen == markers ? 0 : seen;
        move.apply(0).add(WAITS, at, seen | opens);
        if (seen == 0 && opens != 0) {
          move.apply(opens).add(REPORTS, at, opens);
        }
      }
    }
    int end = algebra.alphabet().end();
    moves.forEach(
        (operations, made) ->
            builder.move(
                operations,
                letter ->
                    letter == end
                        ? AutomatonBuilder.acceptIf(made.accepts)
                        : made.byLetter[letter] == null
                            ? EvsetAutomaton.DEAD
                            : builder.state(made.byLetter[letter].stream().toArray())));
  }
}
