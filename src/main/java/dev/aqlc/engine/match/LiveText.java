package dev.aqlc.engine.match;

import dev.aqlc.nfa.Nfa;
import java.util.Arrays;

/**
 * The {@link Liveness} states of a region, a <em>block</em> at a time, for a reader that moves
 * forwards.
 *
 * <p>A block is read backwards, so it needs the state at its end, which can depend on all that
 * follows. That state is bracketed: a little further on, one scan assumes that no thread succeeds,
 * and another that all do. With {@code a+b}, at the end of a block:
 *
 * <pre>
 * what follows    if none succeeds   if all do        so
 * "aab aab ..."   "a" is live        "a" is live      that is the state
 * 20,000 "a"s     nothing is live    "a" is live      the region needs checkpoints
 * </pre>
 *
 * <p>Right because more live nodes at one position never give fewer at an earlier one, so the true
 * state lies between the two. <em>Checkpoints</em> are the true states at the ends of all later
 * blocks, from one pass back from the end of the region.
 *
 * <p>Each character is read a bounded number of times, and usually once. Apart from the
 * checkpoints, memory does not grow with the region: the automaton is dropped between blocks when
 * it gets large.
 */
final class LiveText {
  /** In ints. */
  private static final long MAX_FOOTPRINT = 4 << 20;

  /** In visits of nodes: about a tenth of a second, and many times what a known step costs. */
  private static final long PATIENCE = 3_000_000;

  private static final int COSTLY = 20;

  private static final int MIN_BLOCK = 256;
  private static final int MAX_BLOCK = 8192;
  private static final int FIRST_LOOKAHEAD = 16;
  private static final int[][] NO_CHECKPOINTS = {};

  private final Nfa nfa;
  private final Assertions assertions;
  private final int block;
  Liveness automaton;
  private Subject subject = new Subject("", 0, 0);
  private int regionFrom;
  private int regionTo;

  /** False only if no match starts in the loaded block. */
  private boolean anyStart;

  /** The saved state at the end of each block, if the region has needed them. */
  private int[][] checkpoints = NO_CHECKPOINTS;

  /** The state at position p is {@code states[p - base]}, for p up to {@code last}. */
  int[] states = new int[0];

  /**
   * Whether it has ever had to drop its automaton, or has worked long and still finds new states.
   */
  boolean isThrashing;

  /** The nodes that its automata have visited for each character, when that was last so. */
  int effortPerCharacter;

  /** The characters that the present automaton has read. */
  private long read;

  int base;
  int last;

  LiveText(Nfa nfa, Assertions assertions) {
    this.nfa = nfa;
    this.assertions = assertions;
    // Even a new state at every position must not take a block far beyond the footprint.
    long intsPerState = nfa.size() + 2L * assertions.alphabet.end();
    block = (int) Math.max(MIN_BLOCK, Math.min(MAX_BLOCK, 4 * MAX_FOOTPRINT / intsPerState));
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
    return Liveness.startsNext(states[at - 1 - base]);
  }

  /** The first position from {@code from} on where a match starts, or -1. Its block is loaded. */
  int nextStart(int from) {
    return nextStart(from, regionTo);
  }

  /** The same, but it may give -1 for a start beyond {@code limit}. */
  int nextStart(int from, int limit) {
    for (int at = from; at <= limit; at = last + 1) {
      if (at > last) {
        load(at);
      }
      int[] loaded = states;
      for (int i = at - 1 - base, end = anyStart ? last - base : 0; i < end; i++) {
        if (Liveness.startsNext(loaded[i])) {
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
    int index = at - regionFrom <= block ? 0 : (at - regionFrom - 1) / block;
    int from = regionFrom + index * block;
    int to = (int) Math.min(regionTo, (long) from + block);
    if (states.length < to - from + 2) {
      states = new int[Math.min(block, 2 * (to - from)) + 2];
    }
    trim();
    int state = to == regionTo ? automaton.finalState(subject, to) : stateAt(index, to);
    // Whether a match starts at a position is in the state before it.
    base = from - 1;
    last = to;
    states[to - base] = state;
    anyStart = automaton.scan(subject, base, to, states);
    read += to - base;
  }

  /**
   * The state at the end of a block: by bracketing it from ever further on, or else from a
   * checkpoint.
   */
  private int stateAt(int index, int at) {
    for (int ahead = FIRST_LOOKAHEAD; checkpoints.length == 0 && ahead <= block; ahead *= 4) {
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
        // Equal neighbours share one array.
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
    boolean isFull = automaton.footprint() > MAX_FOOTPRINT;
    if (isFull || (automaton.effort > PATIENCE && automaton.effort > COSTLY * read)) {
      isThrashing = true;
      effortPerCharacter = (int) Math.min(nfa.size(), automaton.effort / (read + 1));
    }
    if (isFull) {
      read = 0;
      automaton = new Liveness(nfa, assertions);
    }
  }
}
