package dev.aqlc.engine.match;

import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A lazy deterministic automaton that reads backwards. Its state at a position is the set of
 * <em>live</em> nodes: those that read the character there and go on to accept.
 *
 * <p>{@code (a*)b} has one node that reads "a" and one that reads "b". On "aba", from the right:
 *
 * <pre>
 * position   character   live    a match starts at the next position
 * 3          the end     none
 * 2          a           none    no
 * 1          b           b       no
 * 0          a           a       yes
 * -1         the start   none    yes
 * </pre>
 *
 * <p>The "a" at 2 can be read, but leads to nothing live. Starts are known one step late, because
 * an assertion needs the characters on both sides of its position.
 *
 * <p>Right because a node is live just if it reads the character and then, without reading, reaches
 * a node that is live at the next position, or accepts. So a state follows from the one after it, a
 * letter, and the assertions between them. Where the two characters do not settle those, the table
 * holds a tree of {@link Choices}.
 *
 * <p>A known transition costs one look-up. A new one costs a pass over the {@link Nfa}, and there
 * is at most one for each character read. {@link LiveText} bounds the memory.
 *
 * <p>A state is passed around as a <em>handle</em>: the offset of its row in the table, plus {@link
 * #STARTS_NEXT}. So {@code table[handle + letter]} is the next handle with no shift or mask. The
 * flag moves the row along by one, for which each row has room.
 */
final class Liveness {
  /** The bit of a handle that says that a match starts at the next position. */
  private static final int STARTS_NEXT = 1;

  // The fields of a state's tuple: that bit, the stand-in for the letter read, and the sorted
  // nodes.
  private static final int FLAG = 0;
  private static final int LETTER = 1;
  private static final int NODES = 2;

  private static final int LANES = 4;
  private static final int SHORTEST_LANE = 64;

  /** A row has 2^shift entries, so {@code handle >> shift} is the number of a state. */
  final int shift;

  private final Nfa nfa;
  private final Assertions assertions;
  private final Alphabet alphabet;
  private final Letters units;

  /**
   * For each letter, the first that no lookahead's nearest character tells from it. A state
   * remembers only this stand-in, so that there are fewer states.
   */
  private final int[] standIn;

  private final int[][] predecessors;
  private final TupleNumbering states = new TupleNumbering();
  private final Choices choices = new Choices();

  /** The {@link #finalState} for each stand-in. */
  private final int[] finals;

  /** The {@link #hopefulState} for each letter. */
  private final int[] hopefuls;

  /** Entries of {@link Choices}: a handle, or negative if there is more to do. */
  private int[] table = new int[0];

  private final int[] visited;
  private final int[] verdicts;
  private final int[] queue;
  private int[] tuple = new int[16];

  /**
   * Counts the calls of {@link #compute}. It stamps its marks with this, so they need no clearing.
   */
  private int visit;

  /** The nodes that {@link #compute} has visited. */
  long effort;

  private char[] characters = new char[0];

  /** The OR of the handles that a scan has met. */
  private int handleBits;

  Liveness(Nfa nfa, Assertions assertions) {
    this.nfa = nfa;
    this.assertions = assertions;
    alphabet = assertions.alphabet;
    units = assertions.units;
    // The column of an unknown unit is never filled in, so it stops the fast loops.
    int lastColumn = units.unknown + STARTS_NEXT;
    shift = Integer.SIZE - Integer.numberOfLeadingZeros(lastColumn);

    predecessors = nfa.predecessors();
    standIn = standIns(nfa, assertions);
    finals = new int[alphabet.end() + 1];
    Arrays.fill(finals, Choices.UNKNOWN);
    hopefuls = finals.clone();
    visited = new int[nfa.size()];
    verdicts = new int[nfa.size()];
    queue = new int[nfa.size()];
  }

  private static int[] standIns(Nfa nfa, Assertions assertions) {
    Set<CharSet> lookedAt = new HashSet<>();
    for (int id = 0; id < nfa.size(); id++) {
      if (nfa.node(id).kind == Nfa.Kind.ASSERT) {
        nfa.node(id).condition().looks().stream()
            .filter(Condition.Look::ahead)
            .forEach(look -> lookedAt.add(assertions.look(look).nearest));
      }
    }
    Alphabet alphabet = assertions.alphabet;
    Map<Object, Integer> firsts = new HashMap<>();
    int[] standIn = IntStream.rangeClosed(0, alphabet.end()).toArray();
    for (int letter = 0; letter < alphabet.end(); letter++) {
      int sample = alphabet.sample(letter);
      Object key =
          List.of(
              alphabet.isLead(letter), lookedAt.stream().map(set -> set.contains(sample)).toList());
      firsts.putIfAbsent(key, letter);
      standIn[letter] = firsts.get(key);
    }
    return standIn;
  }

  /** About how many ints its caches hold. */
  long footprint() {
    return states.volume() + ((long) states.size() << shift) + 12L * choices.size();
  }

  /** The state at a position beyond which no match reaches. */
  int finalState(Subject subject, int at) {
    char c = at < subject.to ? subject.text.charAt(at) : Character.MIN_SURROGATE;
    int letter = standIn[Character.isSurrogate(c) ? subject.letter(at, alphabet) : units.of(c)];
    if (finals[letter] == Choices.UNKNOWN) {
      finals[letter] = handle(new int[] {0, letter}, NODES);
    }
    return finals[letter];
  }

  /** The state at a position if every thread there were to succeed. */
  int hopefulState(Subject subject, int at) {
    int letter = subject.letter(at, alphabet);
    if (hopefuls[letter] != Choices.UNKNOWN) {
      return hopefuls[letter];
    }
    int[] all =
        IntStream.concat(
                IntStream.of(0, standIn[letter]),
                IntStream.range(0, nfa.size())
                    .filter(id -> nfa.node(id).kind == Nfa.Kind.READ && nfa.node(id).reads(letter)))
            .toArray();
    hopefuls[letter] = handle(all, all.length);
    return hopefuls[letter];
  }

  static boolean startsNext(int handle) {
    return (handle & STARTS_NEXT) != 0;
  }

  /** A state's content, which outlives this automaton. */
  int[] save(int handle) {
    return states.get(handle >> shift);
  }

  int restore(int[] saved) {
    return handle(saved, saved.length);
  }

  /** Whether a node is in a saved state. */
  static boolean isLive(int[] saved, int node) {
    return Arrays.binarySearch(saved, NODES, saved.length, node) >= 0;
  }

  /** Whether a saved state is at the first half of a pair. */
  boolean isLead(int[] saved) {
    return alphabet.isLead(saved[LETTER]);
  }

  /**
   * Reads from {@code to} back to {@code from}, which may be one before the subject, and puts the
   * state at each position p in {@code out[p - from]}. The state at {@code to} has to be there
   * already.
   *
   * @return false only if no state that it worked out has {@link #STARTS_NEXT}
   */
  boolean scan(Subject subject, int from, int to, int[] out) {
    int first = Math.max(from, subject.from);
    int lane = (to - first) / LANES;
    handleBits = 0;
    int read = to;
    if (lane >= SHORTEST_LANE) {
      read = to - LANES * lane;
      scanLanes(subject, read, lane, from, out);
    }
    while (read > first) {
      read = fastSteps(subject.text, first, read, from, out);
      if (read > first) {
        step(subject, --read, from, out);
      }
    }
    if (from < first) {
      step(subject, from, from, out);
    }
    return startsNext(handleBits);
  }

  /**
   * Each step has to wait for the one before, which leaves most of a processor idle. So four parts
   * are read side by side, three of them from a guessed state. Each of those is then read again
   * from its true state, until that agrees with what the guess gave, which is usually at once.
   */
  private void scanLanes(Subject subject, int from, int lane, int base, int[] out) {
    int[] guesses = new int[LANES];
    for (int k = 1; k < LANES; k++) {
      guesses[k] = finalState(subject, from + k * lane);
      out[from + k * lane - base] = guesses[k];
    }
    characters = characters.length >= LANES * lane ? characters : new char[2 * LANES * lane];
    subject.text.getChars(from, from + LANES * lane, characters, 0);
    for (int left = fastLaneSteps(lane, lane, from - base, out);
        left > 0;
        left = fastLaneSteps(left - 1, lane, from - base, out)) {
      for (int k = 0; k < LANES; k++) {
        step(subject, from + k * lane + left - 1, base, out);
      }
    }
    for (int k = LANES - 1; k > 0; k--) {
      int at = from + k * lane;
      for (int guessed = guesses[k];
          at > from + (k - 1) * lane && out[at - base] != guessed;
          step(subject, at, base, out)) {
        guessed = out[--at - base];
      }
    }
  }

  /**
   * Steps all lanes back for as long as their transitions are in the table. Gives the steps that
   * are left.
   */
  private int fastLaneSteps(int steps, int lane, int offset, int[] out) {
    char[] text = characters;
    char[] letters = units.table;
    int[] transitions = table;
    int s0 = out[offset + steps];
    int s1 = out[offset + lane + steps];
    int s2 = out[offset + 2 * lane + steps];
    int s3 = out[offset + 3 * lane + steps];
    int bits = 0;
    int i = steps - 1;
    for (; i >= 0; i--) {
      int c0 = text[i];
      int c1 = text[i + lane];
      int c2 = text[i + 2 * lane];
      int c3 = text[i + 3 * lane];
      if ((c0 | c1 | c2 | c3) >= letters.length) {
        break;
      }
      s0 = transitions[s0 + letters[c0]];
      s1 = transitions[s1 + letters[c1]];
      s2 = transitions[s2 + letters[c2]];
      s3 = transitions[s3 + letters[c3]];
      // The OR is negative if any entry is not a handle, so one branch tests all four.
      int all = s0 | s1 | s2 | s3;
      if (all < 0) {
        break;
      }
      bits |= all;
      out[offset + i] = s0;
      out[offset + i + lane] = s1;
      out[offset + i + 2 * lane] = s2;
      out[offset + i + 3 * lane] = s3;
    }
    handleBits |= bits;
    return i + 1;
  }

  /** The same for one lane. Gives the position that it has reached. */
  private int fastSteps(String text, int from, int to, int base, int[] out) {
    char[] letters = units.table;
    int[] transitions = table;
    int state = out[to - base];
    int bits = 0;
    int at = to - 1;
    for (; at >= from; at--) {
      char c = text.charAt(at);
      state = c >= letters.length ? Choices.UNKNOWN : transitions[state + letters[c]];
      if (state < 0) {
        break;
      }
      bits |= state;
      out[at - base] = state;
    }
    handleBits |= bits;
    return at + 1;
  }

  /** Works out the state at a position from the state after it. */
  private void step(Subject subject, int at, int base, int[] out) {
    char c = at < subject.from ? 0 : subject.text.charAt(at);
    int letter =
        at < subject.from
            ? alphabet.end()
            : Character.isSurrogate(c) ? subject.letter(at, alphabet) : units.of(c);
    out[at - base] = transition(out[at + 1 - base], letter, subject, at + 1);
    handleBits |= out[at - base];
  }

  /** From the state at a position, over the letter before it. */
  private int transition(int state, int letter, Subject subject, int at) {
    int next = choices.resolve(table[state + letter], subject, at);
    if (next == Choices.UNKNOWN) {
      next = compute(save(state), letter, subject, at);
      int entry = choices.record(table[state + letter], next);
      table[state + letter] = entry;
    }
    return next;
  }

  /**
   * Finds the nodes that might reach the state without reading, then asks only the assertions that
   * matter.
   */
  private int compute(int[] state, int letter, Subject subject, int at) {
    visit++;
    int count = 0;
    // The live nodes, with ACCEPT in the place before the first: a match may end anywhere.
    for (int i = NODES - 1; i < state.length; i++) {
      queue[count] = i < NODES ? Nfa.ACCEPT : state[i];
      visited[queue[count]] = visit;
      verdicts[queue[count++]] = visit;
    }
    boolean asserts = false;
    for (int i = 0; i < count; i++) {
      for (int source : predecessors[queue[i]]) {
        if (visited[source] != visit && nfa.node(source).kind != Nfa.Kind.READ) {
          visited[source] = visit;
          queue[count++] = source;
          asserts |= nfa.node(source).kind == Nfa.Kind.ASSERT;
        }
      }
    }
    effort += count;
    boolean inPair = letter == alphabet.trail() || alphabet.isLead(letter);
    int before = letter == alphabet.end() ? Subject.NONE : alphabet.sample(letter);
    int after = state[LETTER] == alphabet.end() ? Subject.NONE : alphabet.sample(state[LETTER]);
    Predicate<Assertions.Test> decide =
        test -> {
          Assertions.Truth truth = inPair ? Assertions.Truth.DEPENDS : test.between(before, after);
          return truth == Assertions.Truth.DEPENDS
              ? choices.ask(test, subject, at)
              : truth == Assertions.Truth.YES;
        };
    int length = NODES;
    for (int i = 0; i < count; i++) {
      for (int source : predecessors[queue[i]]) {
        Nfa.Node node = nfa.node(source);
        if (node.kind == Nfa.Kind.READ
            && node.reads(letter)
            && node.after(alphabet.isLead(letter)) == queue[i]
            && (!asserts || succeeds(queue[i], decide))) {
          tuple = length == tuple.length ? Arrays.copyOf(tuple, 2 * length) : tuple;
          tuple[length++] = source;
        }
      }
    }
    Arrays.sort(tuple, NODES, length);
    tuple[FLAG] =
        visited[nfa.start()] == visit && (!asserts || succeeds(nfa.start(), decide))
            ? STARTS_NEXT
            : 0;
    tuple[LETTER] = standIn[letter];
    return handle(tuple, length);
  }

  /**
   * Whether a node that was visited really reaches the state. A verdict is +visit for yes and
   * -visit for no.
   */
  private boolean succeeds(int root, Predicate<Assertions.Test> decide) {
    Deque<Integer> stack = new ArrayDeque<>(List.of(root));
    while (!stack.isEmpty()) {
      int id = stack.pop();
      Nfa.Node node = nfa.node(id);
      if (Math.abs(verdicts[id]) == visit) {
        continue;
      }
      boolean reaches = false;
      int open = -1;
      for (int i = 0; i < node.degree() && !reaches; i++) {
        reaches = verdicts[node.next(i)] == visit;
        open =
            visited[node.next(i)] == visit && Math.abs(verdicts[node.next(i)]) != visit
                ? node.next(i)
                : open;
      }
      if (reaches || open < 0) {
        verdicts[id] =
            reaches
                    && (node.kind != Nfa.Kind.ASSERT
                        || decide.test(assertions.test(node.condition())))
                ? visit
                : -visit;
      } else {
        stack.push(id);
        stack.push(open);
      }
    }
    return verdicts[root] == visit;
  }

  private int handle(int[] content, int length) {
    int id = states.intern(content, length);
    if (id << shift == table.length) {
      int used = table.length;
      table = Arrays.copyOf(table, Math.max(2 * used, 8 << shift));
      Arrays.fill(table, used, table.length, Choices.UNKNOWN);
    }
    return (id << shift) + content[FLAG];
  }
}
