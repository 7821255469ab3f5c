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
 * A lazy deterministic automaton that reads backwards. Its state at a position is the set of nodes
 * that read the character there and go on to accept.
 *
 * <p>A state's handle is the offset of its row in the table, plus one if a match can start at the
 * next position. Its tuple is that flag, a letter that stands for the character read, and the
 * nodes.
 */
final class Liveness {
  private static final int NODES = 2;
  private static final int LANES = 4;
  private static final int SHORTEST_LANE = 64;

  final int shift;
  private final Nfa nfa;
  private final Assertions assertions;
  private final Alphabet alphabet;
  private final int[] latin = new int[256];
  private char[] wide = new char[0];

  /** For each letter, the first that no lookahead's nearest character tells from it. */
  private final int[] standIn;

  private final int[][] predecessors;
  private final TupleNumbering states = new TupleNumbering();
  private final Choices choices = new Choices();
  private final int[] finals;
  private int[] table = new int[0];
  private final int[] visited;
  private final int[] verdicts;
  private final int[] queue;
  private int[] tuple = new int[16];
  private int visit;
  private char[] characters = new char[0];
  private int union;

  Liveness(Nfa nfa, Assertions assertions) {
    this.nfa = nfa;
    this.assertions = assertions;
    alphabet = assertions.alphabet;
    shift = 32 - Integer.numberOfLeadingZeros(alphabet.end() + 1);
    Arrays.setAll(latin, alphabet::letterOf);
    int[] counts = new int[nfa.size()];
    Set<CharSet> lookedAt = new HashSet<>();
    for (int id = 0; id < nfa.size(); id++) {
      Nfa.Node node = nfa.node(id);
      for (int i = 0; i < node.degree(); i++) {
        counts[node.next(i)]++;
      }
      if (node.kind == Nfa.Kind.ASSERT) {
        node.condition().looks().stream()
            .filter(Condition.Look::ahead)
            .forEach(look -> lookedAt.add(assertions.look(look).nearest));
      }
    }
    predecessors = new int[nfa.size()][];
    Arrays.setAll(predecessors, id -> new int[counts[id]]);
    for (int id = 0; id < nfa.size(); id++) {
      for (int i = 0; i < nfa.node(id).degree(); i++) {
        predecessors[nfa.node(id).next(i)][--counts[nfa.node(id).next(i)]] = id;
      }
    }
    Map<Object, Integer> firsts = new HashMap<>();
    standIn =
        IntStream.rangeClosed(0, alphabet.end())
            .map(
                letter ->
                    letter == alphabet.end()
                        ? letter
                        : firsts.computeIfAbsent(
                            List.of(
                                alphabet.isLead(letter),
                                lookedAt.stream()
                                    .map(set -> set.contains(alphabet.sample(letter)))
                                    .toList()),
                            key -> letter))
            .toArray();
    finals = new int[alphabet.end() + 1];
    Arrays.fill(finals, Choices.UNKNOWN);
    visited = new int[nfa.size()];
    verdicts = new int[nfa.size()];
    queue = new int[nfa.size()];
  }

  /** About how many ints its caches hold. */
  long footprint() {
    return states.volume() + ((long) states.size() << shift) + 12L * choices.size();
  }

  /** The state at a position beyond which no match reaches. */
  int finalState(Subject subject, int at) {
    int letter = standIn[subject.letter(at, alphabet)];
    if (finals[letter] == Choices.UNKNOWN) {
      finals[letter] = handle(new int[] {0, letter}, NODES);
    }
    return finals[letter];
  }

  /** The state at a position if every thread there were to succeed. */
  int hopefulState(Subject subject, int at) {
    int letter = subject.letter(at, alphabet);
    int[] all =
        IntStream.concat(
                IntStream.of(0, standIn[letter]),
                IntStream.range(0, nfa.size())
                    .filter(id -> nfa.node(id).kind == Nfa.Kind.READ && nfa.node(id).reads(letter)))
            .toArray();
    return handle(all, all.length);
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
    return alphabet.isLead(saved[1]);
  }

  /**
   * Reads from {@code to} back to {@code from}, which may be one before the subject, and puts the
   * state at each position p in {@code out[p - from]}. Gives a superset of the handles' bits.
   */
  int scan(Subject subject, int from, int to, int[] out) {
    int first = Math.max(from, subject.from);
    int lane = (to - first) / LANES;
    union = 0;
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
    return union;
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
    int[] letters = latin;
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
      if ((c0 | c1 | c2 | c3) > 0xFF) {
        break;
      }
      s0 = transitions[s0 + letters[c0]];
      s1 = transitions[s1 + letters[c1]];
      s2 = transitions[s2 + letters[c2]];
      s3 = transitions[s3 + letters[c3]];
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
    union |= bits;
    return i + 1;
  }

  /** The same for one lane. Gives the position that it has reached. */
  private int fastSteps(String text, int from, int to, int base, int[] out) {
    int[] letters = latin;
    int[] transitions = table;
    int state = out[to - base];
    int bits = 0;
    int at = to - 1;
    for (; at >= from; at--) {
      char c = text.charAt(at);
      state = c > 0xFF ? Choices.UNKNOWN : transitions[state + letters[c]];
      if (state < 0) {
        break;
      }
      bits |= state;
      out[at - base] = state;
    }
    union |= bits;
    return at + 1;
  }

  /** Works out the state at a position from the state after it. */
  private void step(Subject subject, int at, int base, int[] out) {
    char c = at < subject.from ? 0 : subject.text.charAt(at);
    int letter =
        at < subject.from ? alphabet.end() : c <= 0xFF ? latin[c] : wideLetter(subject, at, c);
    out[at - base] = transition(out[at + 1 - base], letter, subject, at + 1);
    union |= out[at - base];
  }

  private int wideLetter(Subject subject, int at, char c) {
    if (Character.isSurrogate(c)) {
      return subject.letter(at, alphabet);
    }
    wide = wide.length == 0 ? new char[1 << 16] : wide;
    if (wide[c] == 0) {
      wide[c] = (char) (alphabet.letterOf(c) + 1);
    }
    return wide[c] - 1;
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
    boolean inPair = letter == alphabet.trail() || alphabet.isLead(letter);
    int before = letter == alphabet.end() ? Subject.NONE : alphabet.sample(letter);
    int after = state[1] == alphabet.end() ? Subject.NONE : alphabet.sample(state[1]);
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
    tuple[0] = visited[nfa.start()] == visit && (!asserts || succeeds(nfa.start(), decide)) ? 1 : 0;
    tuple[1] = standIn[letter];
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
    return (id << shift) + content[0];
  }
}
