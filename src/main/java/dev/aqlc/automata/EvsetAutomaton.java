package dev.aqlc.automata;

import dev.aqlc.nfa.Markers;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * An extended variable-set automaton. A run alternates between two kinds of step: from a
 * <em>state</em> it takes one set of variable operations (perhaps empty) to a <em>reader</em>, and
 * from there it reads a letter. It accepts by reading the end of the text.
 *
 * <p>The row 1..2 of "ab" is the run: no operation, "a", open, "b", close, the end.
 *
 * <p>Every instance is <em>operation-closed</em>, since all operations at a position are one step;
 * <em>pruned</em>, since every state lies on an accepting run; and deterministic and minimal. The
 * algebra keeps it <em>well-behaved</em>: a run opens and then closes a variable once or, where the
 * cell is null, never.
 */
public final class EvsetAutomaton {
  public static final int DEAD = -1;
  public static final int START = 0;

  private final long markers;
  private final long[][] operations;
  private final int[][] readerAfter;
  private final int[][] readers;

  EvsetAutomaton(long markers, long[][] operations, int[][] readerAfter, int[][] readers) {
    this.markers = markers;
    this.operations = operations;
    this.readerAfter = readerAfter;
    this.readers = readers;
  }

  /** The operations that belong to its schema. A join agrees on those that both sides have. */
  public long markers() {
    return markers;
  }

  public int size() {
    return operations.length;
  }

  public boolean isEmpty() {
    return operations.length == 0;
  }

  /** The number of operation sets that leave a state. */
  public int degree(int state) {
    return operations[state].length;
  }

  public long operation(int state, int index) {
    return operations[state][index];
  }

  public int reader(int state, int index) {
    return readerAfter[state][index];
  }

  /** The reader after a set of operations, or DEAD. The state may be DEAD. */
  public int readerAfter(int state, long operation) {
    for (int i = 0; state != DEAD && i < operations[state].length; i++) {
      if (operations[state][i] == operation) {
        return readerAfter[state][i];
      }
    }
    return DEAD;
  }

  /**
   * The state after a letter, or DEAD. For the end of the text, anything but DEAD accepts. The
   * reader may be DEAD.
   */
  public int next(int reader, int letter) {
    return reader == DEAD ? DEAD : readers[reader][letter];
  }

  /** The letter for the end of the text. The automaton must not be empty. */
  int end() {
    return readers[0].length - 1;
  }

  public int start() {
    return isEmpty() ? DEAD : START;
  }

  /** Whether it accepts letters with no operations. */
  public boolean accepts(int[] letters) {
    int state = start();
    for (int letter : letters) {
      state = letter < 0 ? DEAD : next(readerAfter(state, 0), letter);
    }
    return state != DEAD && next(readerAfter(state, 0), end()) != DEAD;
  }

  /** For each state, the open bits of the variables that have been opened and not closed. */
  public long[] openVariables() {
    long[] open = new long[size()];
    for (int state = 0; state < size(); state++) { // States are numbered breadth first.
      for (int i = 0; i < degree(state); i++) {
        long after = Markers.openAfter(open[state], operation(state, i));
        for (int letter = 0; letter < end(); letter++) {
          int target = next(reader(state, i), letter);
          if (target != DEAD) {
            open[target] = after;
          }
        }
      }
    }
    return open;
  }

  /** The same graph with its operations renamed, one to one. */
  EvsetAutomaton renamed(long schema, LongUnaryOperator rename) {
    long[][] result = new long[size()][];
    Arrays.setAll(
        result,
        state -> {
          long[] row = operations[state].clone();
          for (int i = 0; i < row.length; i++) {
            row[i] = rename.applyAsLong(row[i]);
          }
          return row;
        });
    return new EvsetAutomaton(schema, result, readerAfter, readers);
  }

  /**
   * For an automaton over one letter: the same, with any of {@code letters} letters in its place.
   */
  EvsetAutomaton widened(int letters) {
    int[][] wide = new int[readers.length][letters + 1];
    for (int r = 0; r < wide.length; r++) {
      Arrays.fill(wide[r], readers[r][0]);
      wide[r][letters] = readers[r][1];
    }
    return new EvsetAutomaton(markers, operations, readerAfter, wide);
  }
}
