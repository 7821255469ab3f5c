package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.Numbering;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Markers;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.Condition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The pass from the right. A state lists the <em>live</em> nodes, which read the next letter and go
 * on to accept, and gives each a <em>fate</em>: a number that two nodes share just if the walk does
 * the same operations, at the same places, after either. Fate 0 is that of skipping the letter.
 *
 * <p>With {@code a.{0,2}?(b)}, let g1 and g2 read the gap. On "axb", from the right:
 *
 * <pre>
 * before   live, with fates          because
 * the end
 * b        b: 1                      it closes the cell, and skipping does not
 * x        a: 1, g1: 1, g2: 1        all three open at "b"; skipping finds nothing
 * a        a: 1, g1: 1               g2 would need "b" next
 * </pre>
 *
 * <p>So a state holds the distance to the next "b", and not the places of earlier "a"s, which is
 * what makes a forward automaton exponential.
 *
 * <p>Right because a node's <em>outcome</em>, the operations on its first path to a live node and
 * that node's fate, settles all that the walk does from there. So two readers have one fate just if
 * their successors have one outcome.
 *
 * <p>A state costs its live nodes, and a little for each letter.
 */
final class Futures implements Positions.Pass {
  /** An operation at the end of every match, if it is among the markers. */
  static final long MATCH_ENDS = Markers.open(Markers.MAX_VARIABLES - 1);

  private static final long DEAD = -1;

  /** An outcome is its operations above its fate. */
  private static final int FATE_BITS = 15;

  /** The outcome of skipping a letter, and of a look's thread that accepts. */
  private static final long QUIET = 0;

  /**
   * Copies of one character class that have one outcome, as most of those of a count do. They go
   * into a state as one number.
   */
  private record Run(Nfa.Node first, int nodes, int outcome) {}

  /** A state under the assertions that hold at its position. */
  final class Moment implements Positions.Moment {
    private final long[] outcomes;

    /** The outcome of searching from here, as an index into {@link #outcomes}. */
    final int seeking;

    private final boolean holds;
    private final int[] before = new int[alphabet.end()];

    /** For each letter, and each fate of the state before it, an index into {@link #outcomes}. */
    private final int[][] outcomeOfFate = new int[alphabet.end()][];

    private Moment(int[] readers, boolean holds) {
      this.holds = holds;
      Numbering<Long> distinct = new Numbering<>();
      int quiet = distinct.number(QUIET);
      seeking = distinct.number(seek());
      List<List<Run>> runs = new ArrayList<>();
      for (int lead = 0; lead < (alphabet.splitsPairs() ? 2 : 1); lead++) {
        runs.add(runsOf(readers, lead == 1, distinct));
      }
      if (distinct.size() >= 1 << FATE_BITS) {
        throw new Budget.Exceeded("its matches can end in too many places");
      }
      outcomes = new long[distinct.size()];
      Arrays.setAll(outcomes, distinct::get);
      for (int letter = 0; letter < before.length; letter++) {
        boolean lead = alphabet.isLead(letter);
        step(letter, runs.get(lead ? 1 : 0), lead && skipsPairs ? quiet : seeking);
      }
    }

    private void step(int letter, List<Run> runs, int skipping) {
      int[] fates = new int[outcomes.length];
      int[] chosen = new int[outcomes.length];
      // A fate is stored plus one, so that 0 means that the outcome has none yet.
      fates[skipping] = 1;
      chosen[0] = skipping;
      int count = 1;
      int length = 0;
      for (Run run : runs) {
        if (run.first.reads(letter)) {
          if (fates[run.outcome] == 0) {
            chosen[count] = run.outcome;
            fates[run.outcome] = ++count;
          }
          tuple[length++] = run.nodes;
          tuple[length++] = fates[run.outcome] - 1;
        }
      }
      budget.spendParts(1 + (runs.size() + length) / 16);
      before[letter] = states.intern(tuple, length);
      outcomeOfFate[letter] = count == chosen.length ? chosen : Arrays.copyOf(chosen, count);
    }

    @Override
    public boolean holds() {
      return holds;
    }

    @Override
    public int next(int letter) {
      return before[letter];
    }

    int outcomes() {
      return outcomes.length;
    }

    long operations(int outcome) {
      return outcomes[outcome] >> FATE_BITS;
    }

    /** The outcome here of a walk that had an outcome one letter earlier. */
    int outcomeAfter(Moment earlier, int outcome, int letter) {
      return outcomeOfFate[letter][(int) (earlier.outcomes[outcome] & ((1 << FATE_BITS) - 1))];
    }
  }

  private final Nfa nfa;
  private final Positions positions;
  private final Alphabet alphabet;
  private final Budget budget;

  /** The operations that count. With none, all fates are 0, and only liveness is left. */
  private final long markers;

  private final boolean skipsPairs;
  private final int[][] predecessors;
  private final List<Condition> conditions;

  private final TupleNumbering nodeLists = new TupleNumbering();

  /** Pairs of a list of live nodes and their fate, in the order of the nodes. */
  private final TupleNumbering states = new TupleNumbering();

  private final IdentityHashMap<BitSet, Integer> truthOfFacts = new IdentityHashMap<>();
  private final Numbering<BitSet> truths = new Numbering<>();
  private final LongIntMap momentNumbers = new LongIntMap();
  private final List<Moment> moments = new ArrayList<>();

  // Scratch space for one moment. An entry counts if it bears the current stamp.
  private final int[] candidate;
  private final int[] worked;
  private final long[] outcomes;
  private final int[] queue;
  private final int[] tuple;
  private int stamp;
  private BitSet facts = new BitSet();

  static Futures ofLook(Nfa nfa, Positions positions, Algebra algebra) {
    return new Futures(nfa, positions, 0, false, algebra);
  }

  /** If there are markers, the regex must not match the empty string. */
  Futures(Nfa nfa, Positions positions, long markers, boolean skipsPairs, Algebra algebra) {
    this.nfa = nfa;
    this.positions = positions;
    this.markers = markers;
    this.skipsPairs = skipsPairs;
    alphabet = algebra.alphabet();
    budget = algebra.budget();
    predecessors = nfa.predecessors();
    Set<Condition> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
    conditions =
        IntStream.range(0, nfa.size())
            .mapToObj(nfa::node)
            .filter(node -> node.kind == Nfa.Kind.ASSERT)
            .map(Nfa.Node::condition)
            .filter(distinct::add)
            .toList();
    candidate = new int[nfa.size()];
    worked = new int[nfa.size()];
    outcomes = new long[nfa.size()];
    queue = new int[nfa.size()];
    tuple = new int[2 * nfa.size()];
    states.intern();
  }

  @Override
  public Moment at(int state, BitSet known) {
    long key = LongIntMap.pair(state, truthOfFacts.computeIfAbsent(known, this::truth));
    if (momentNumbers.get(key) == LongIntMap.ABSENT) {
      momentNumbers.put(key, moments.size());
      facts = known;
      int[] readers = readersBefore(states.get(state));
      moments.add(new Moment(readers, outcome(nfa.start()) != DEAD));
    }
    return moments.get(momentNumbers.get(key));
  }

  /** Positions where the same assertions hold share their moments. */
  private int truth(BitSet known) {
    budget.spendParts(1 + conditions.size() / 4);
    BitSet holding = new BitSet();
    for (int i = 0; i < conditions.size(); i++) {
      holding.set(i, positions.holds(conditions.get(i), known));
    }
    return truths.number(holding);
  }

  /**
   * Marks the nodes that may reach a live one or accept, and gives the readers that lead to those.
   */
  private int[] readersBefore(int[] state) {
    stamp++;
    int count = 0;
    candidate[Nfa.ACCEPT] = stamp;
    queue[count++] = Nfa.ACCEPT;
    for (int i = 0; i < state.length; i += 2) {
      for (int id : nodeLists.get(state[i])) {
        candidate[id] = stamp;
        worked[id] = stamp;
        outcomes[id] = state[i + 1];
        queue[count++] = id;
      }
    }
    int readers = 0;
    for (int i = 0; i < count; i++) {
      for (int source : predecessors[queue[i]]) {
        if (nfa.node(source).kind == Nfa.Kind.READ) {
          tuple[readers++] = source;
        } else if (candidate[source] != stamp) {
          candidate[source] = stamp;
          queue[count++] = source;
        }
      }
    }
    budget.spendParts(8 + (count + readers) / 5);
    Arrays.sort(tuple, 0, readers);
    int distinct = 0;
    for (int i = 0; i < readers; i++) {
      if (i == 0 || tuple[i] != tuple[i - 1]) {
        tuple[distinct++] = tuple[i];
      }
    }
    return Arrays.copyOf(tuple, distinct);
  }

  @SuppressWarnings("ReferenceEquality") // The copies of a count have the very same origin.
  private List<Run> runsOf(int[] readers, boolean lead, Numbering<Long> distinct) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < readers.length; ) {
      Nfa.Node first = nfa.node(readers[i]);
      long outcome = outcome(first.after(lead));
      int length = 0;
      while (i < readers.length
          && nfa.node(readers[i]).origin == first.origin
          && nfa.node(readers[i]).readsAs(first)
          && outcome(nfa.node(readers[i]).after(lead)) == outcome) {
        tuple[length++] = readers[i++];
      }
      if (outcome != DEAD) {
        runs.add(new Run(first, nodeLists.intern(tuple, length), distinct.number(outcome)));
      }
    }
    return runs;
  }

  /** The search takes a match that starts here, or else skips the letter. */
  private long seek() {
    return markers == 0 ? QUIET : Math.max(outcome(nfa.start()), QUIET);
  }

  private long outcome(int id) {
    if (candidate[id] != stamp) {
      return DEAD;
    }
    if (worked[id] != stamp) {
      Nfa.Node node = nfa.node(id);
      long outcome =
          node.kind == Nfa.Kind.ACCEPT ? seek() | (markers & MATCH_ENDS) << FATE_BITS : DEAD;
      if (node.kind != Nfa.Kind.ASSERT || positions.holds(node.condition(), facts)) {
        for (int i = 0; i < node.degree() && outcome == DEAD; i++) {
          outcome = outcome(node.next(i));
        }
      }
      // DEAD has every bit, so it stays DEAD.
      outcomes[id] = outcome | (node.marker & markers) << FATE_BITS;
      worked[id] = stamp;
    }
    return outcomes[id];
  }
}
