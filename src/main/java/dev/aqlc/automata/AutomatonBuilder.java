package dev.aqlc.automata;

import dev.aqlc.collect.TupleNumbering;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * Explores a deterministic automaton whose states are tuples of ints, then prunes and minimises it.
 */
public final class AutomatonBuilder {
  /** Adds the moves of one state, by calling {@link #move} once for each set of operations. */
  public interface Expansion {
    void expand(int[] state, AutomatonBuilder builder);
  }

  /** What a move gives for the end of the text if the run accepts there. */
  public static final int ACCEPTS = 0;

  private final int end;
  private final Budget budget;
  private final TupleNumbering states = new TupleNumbering();
  private final List<long[]> operations = new ArrayList<>();
  private final List<int[][]> rows = new ArrayList<>();
  private final Map<Long, int[]> moves = new TreeMap<>();

  private AutomatonBuilder(int end, Budget budget) {
    this.end = end;
    this.budget = budget;
  }

  static EvsetAutomaton build(
      int end, long markers, Budget budget, int[] start, Expansion expansion) {
    AutomatonBuilder builder = new AutomatonBuilder(end, budget);
    builder.state(start);
    for (int id = 0; id < builder.states.size(); id++) {
      expansion.expand(builder.states.get(id), builder);
      long[] sets = new long[builder.moves.size()];
      int i = 0;
      for (long operation : builder.moves.keySet()) {
        sets[i++] = operation;
      }
      builder.operations.add(sets);
      builder.rows.add(builder.moves.values().toArray(new int[0][]));
      builder.moves.clear();
    }
    return new Minimiser(builder.operations, builder.rows, end, budget).minimal(markers);
  }

  static EvsetAutomaton empty(int end, long markers, Budget budget) {
    return build(end, markers, budget, new int[0], (state, builder) -> {});
  }

  /** The number of a state, which is explored in its turn. */
  public int state(int... key) {
    return state(key, key.length);
  }

  public int state(int[] key, int length) {
    int before = states.size();
    int id = states.intern(key, length);
    if (id == before) {
      budget.spendParts(8 + length);
    }
    return id;
  }

  /**
   * For each letter, {@code target} gives a {@link #state} or DEAD; for the end, ACCEPTS or DEAD.
   */
  public void move(long operation, IntUnaryOperator target) {
    budget.spendParts(end + 8L);
    int[] row = new int[end + 1];
    for (int letter = 0; letter <= end; letter++) {
      row[letter] = target.applyAsInt(letter);
    }
    moves.put(operation, row);
  }

  public static int acceptIf(boolean condition) {
    return condition ? ACCEPTS : EvsetAutomaton.DEAD;
  }
}
