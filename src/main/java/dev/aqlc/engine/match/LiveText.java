package dev.aqlc.engine.match;

import dev.aqlc.nfa.Nfa;
import java.util.Arrays;

/**
 * The {@link Liveness} states of a region, a block at a time, for a reader that moves forwards.
 * Memory does not grow with the region: the automaton is dropped between blocks when it gets large.
 */
final class LiveText {
  /** In ints. */
  private static final long MAX_FOOTPRINT = 4 << 20;

  private static final int[][] NO_CHECKPOINTS = {};

  private final Nfa nfa;
  private final Assertions assertions;
  private final int block;
  Liveness automaton;
  private Subject subject = new Subject("", 0, 0);
  private int regionFrom;
  private int regionTo;
  private boolean anyStart;

  /** The saved state at the end of each block, if the region has needed them. */
  private int[][] checkpoints = NO_CHECKPOINTS;

  /** The state at position p is {@code states[p - base]}, for p up to {@code last}. */
  int[] states = new int[0];

  int base;
  int last;

  LiveText(Nfa nfa, Assertions assertions) {
    this.nfa = nfa;
    this.assertions = assertions;
    block =
        (int)
            Math.max(
                256,
                Math.min(8192, 4 * MAX_FOOTPRINT / (nfa.size() + 2L * assertions.alphabet.end())));
    automaton = new Liveness(nfa, assertions);
  }

  /** Starts on the matches that lie within [from, to]. */
  void open(Subject text, int from, int to) {
    subject = text;
    regionFrom = from;
    regionTo = to;
    checkpoints = NO_CHECKPOINTS;
    load(from);
  }

  /** Whether a match starts at a position of the loaded block. */
  boolean startsAt(int at) {
    return (states[at - 1 - base] & 1) != 0;
  }

  /** The first position from {@code from} on where a match starts, or -1. Its block is loaded. */
  int nextStart(int from) {
    for (int at = from; at <= regionTo; at = last + 1) {
      if (at > last) {
        load(at);
      }
      int[] loaded = states;
      for (int i = at - 1 - base, end = anyStart ? last - base : 0; i < end; i++) {
        if ((loaded[i] & 1) != 0) {
          return i + 1 + base;
        }
      }
    }
    return -1;
  }

  /**
   * Loads the block that holds a position. Handles from earlier blocks are void if {@link
   * #automaton} changes.
   */
  void load(int at) {
    int index = Math.max(0, at - regionFrom - 1) / block;
    int from = regionFrom + index * block;
    int to = (int) Math.min(regionTo, (long) from + block);
    if (states.length < to - from + 2) {
      states = new int[Math.min(block, 2 * (to - from)) + 2];
    }
    trim();
    int state = to == regionTo ? automaton.finalState(subject, to) : stateAt(index, to);
    base = from - 1;
    last = to;
    states[to - base] = state;
    anyStart = (automaton.scan(subject, base, to, states) & 1) != 0;
  }

  /**
   * The state at the end of a block. Usually a little lookahead settles it: the states that come of
   * assuming that no thread succeeds, and that all do, soon agree. If not, the rest of the region
   * is read once to save the state at every block's end.
   */
  private int stateAt(int index, int at) {
    for (int ahead = 16; checkpoints.length == 0 && ahead <= block; ahead *= 4) {
      int to = (int) Math.min(regionTo, (long) at + ahead);
      int least = readBack(automaton.finalState(subject, to), at, to);
      if (to == regionTo || least == readBack(automaton.hopefulState(subject, to), at, to)) {
        return least;
      }
    }
    if (checkpoints.length == 0) {
      int[][] saved = new int[(regionTo - regionFrom - 1) / block + 1][];
      saved[saved.length - 1] = automaton.save(automaton.finalState(subject, regionTo));
      for (int i = saved.length - 1; i > index; i--) {
        trim();
        int from = regionFrom + i * block;
        saved[i - 1] =
            automaton.save(
                readBack(
                    automaton.restore(saved[i]),
                    from,
                    (int) Math.min(regionTo, (long) from + block)));
        saved[i - 1] = Arrays.equals(saved[i - 1], saved[i]) ? saved[i] : saved[i - 1];
      }
      checkpoints = saved;
    }
    return automaton.restore(checkpoints[index]);
  }

  private int readBack(int state, int from, int to) {
    states[to - from] = state;
    automaton.scan(subject, from, to, states);
    return states[0];
  }

  private void trim() {
    if (automaton.footprint() > MAX_FOOTPRINT) {
      automaton = new Liveness(nfa, assertions);
    }
  }
}
