package dev.aqlc.nfa;

import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A regex as a prioritised automaton, which both the engine and the checker start from.
 *
 * <p>It is built from the end, so that each node knows where it goes on. {@code (a*)b} is:
 *
 * <pre>
 * 5   MARK open    to 3            the start
 * 4   READ a       to 3
 * 3   SPLIT        to 4, then 2    a lazy star would have 2, then 4
 * 2   MARK close   to 1
 * 1   READ b       to 0
 * 0   ACCEPT
 * </pre>
 *
 * <p>Java's match is the first path that accepts, where a split's edges are tried in order. The
 * edges that read nothing form no cycle, so following them always ends. For that, a loop whose body
 * can be empty gets a second copy of the body for "nothing read yet", which leaves the loop, as in
 * Java.
 *
 * <p>The size is that of the regex with its counts unrolled, times those copies, which multiply as
 * loops nest; {@link Shapes#unrolledSize} estimates it.
 */
public final class Nfa {
  public static final int ACCEPT = 0;

  /** What a node does. */
  public enum Kind {
    ACCEPT,
    READ,
    SPLIT,
    MARK,
    ASSERT
  }

  /** A node. Only the fields of its kind are meaningful. */
  public static final class Node {
    public final Kind kind;
    public final Regex origin;

    /**
     * Its successors, from the highest priority. For READ: the next node, then the one after a lead
     * letter.
     */
    final int[] next;

    private final boolean[] letters;

    /** For MARK, its bit in {@link Markers}. */
    public final long marker;

    /** The letters that can come first from here, once worked out. */
    private @Nullable BitSet firstLetters;

    private Node(Kind kind, Regex origin, int[] next, boolean[] letters, long marker) {
      this.kind = kind;
      this.origin = origin;
      this.next = next;
      this.letters = letters;
      this.marker = marker;
    }

    public int degree() {
      return next.length;
    }

    public int next(int index) {
      return next[index];
    }

    public boolean reads(int letter) {
      return letters[letter];
    }

    /** True only if it reads the same letters as another. */
    public boolean readsAs(Node other) {
      return letters == other.letters;
    }

    /** For READ: the node after a letter, given whether that is the first half of a pair. */
    public int after(boolean lead) {
      return next[lead ? next.length - 1 : 0];
    }

    public Condition condition() {
      return ((Regex.Assertion) origin).condition();
    }
  }

  private static final boolean[] NO_LETTERS = new boolean[0];

  private final Alphabet alphabet;
  private final List<Node> nodes = new ArrayList<>();
  private final Map<CharSet, boolean[]> letterSets = new HashMap<>();
  private final boolean[] trailOnly;
  private final int start;

  /** Inside a long alternation, equal endings share their nodes. */
  private final Map<List<Object>, Integer> sharedEndings = new HashMap<>();

  /** Whether a long alternation is being compiled. */
  private boolean sharing;

  public Nfa(Regex regex, Alphabet alphabet) {
    this.alphabet = alphabet;
    trailOnly = new boolean[alphabet.end() + 1];
    if (alphabet.splitsPairs()) {
      trailOnly[alphabet.trail()] = true;
    }
    add(Kind.ACCEPT, regex, 0);
    start = compile(regex, ACCEPT, ACCEPT);
    sharedEndings.clear();
  }

  public int start() {
    return start;
  }

  public int size() {
    return nodes.size();
  }

  public Node node(int id) {
    return nodes.get(id);
  }

  /** For each node, those that have an edge to it. */
  public int[][] predecessors() {
    int[] counts = new int[size()];
    for (Node node : nodes) {
      for (int target : node.next) {
        counts[target]++;
      }
    }
    int[][] predecessors = new int[size()][];
    Arrays.setAll(predecessors, id -> new int[counts[id]]);
    for (int id = 0; id < size(); id++) {
      for (int target : node(id).next) {
        predecessors[target][--counts[target]] = id;
      }
    }
    return predecessors;
  }

  /** Whether a thread at a node can go on to a letter, or to accept, if all assertions hold. */
  public boolean mayRead(int id, int letter) {
    return node(id).kind == Kind.READ ? node(id).reads(letter) : firstLetters(node(id)).get(letter);
  }

  private BitSet firstLetters(Node node) {
    if (node.firstLetters != null) {
      return node.firstLetters;
    }
    BitSet letters = new BitSet();
    for (int letter = 0; letter <= alphabet.end(); letter++) {
      letters.set(
          letter, node.kind == Kind.ACCEPT || (node.kind == Kind.READ && node.reads(letter)));
    }
    for (int i = 0; node.kind != Kind.READ && i < node.next.length; i++) {
      letters.or(firstLetters(node(node.next[i])));
    }
    node.firstLetters = letters;
    return letters;
  }

  /**
   * The entry of a regex that goes on at {@code next}, or at {@code nextIfEmpty} if it read
   * nothing.
   */
  private int compile(Regex regex, int next, int nextIfEmpty) {
    return switch (regex.kind()) {
      case CHARS -> read((Regex.Chars) regex, next);
      case CONCAT -> concat((Regex.Concat) regex, next, nextIfEmpty);
      case ALTERNATION -> alternation((Regex.Alternation) regex, next, nextIfEmpty);
      case REPEAT -> repeat((Regex.Repeat) regex, next, nextIfEmpty);
      case CAPTURE -> capture((Regex.Capture) regex, next, nextIfEmpty);
      case ASSERTION -> assertion((Regex.Assertion) regex, nextIfEmpty);
    };
  }

  private int assertion(Regex.Assertion assertion, int next) {
    return sharing
        ? sharedEndings.computeIfAbsent(
            List.of(assertion.condition(), next), key -> add(Kind.ASSERT, assertion, 0, next))
        : add(Kind.ASSERT, assertion, 0, next);
  }

  private int capture(Regex.Capture capture, int next, int nextIfEmpty) {
    long closing = Markers.close(capture.variable());
    int close = add(Kind.MARK, capture, closing, next);
    int closeIfEmpty = next == nextIfEmpty ? close : add(Kind.MARK, capture, closing, nextIfEmpty);
    int body = compile(capture.body(), close, closeIfEmpty);
    return add(Kind.MARK, capture, Markers.open(capture.variable()), body);
  }

  private int alternation(Regex.Alternation alternation, int next, int nextIfEmpty) {
    boolean wasSharing = sharing;
    boolean large = !sharing && alternation.branches().size() > Prefixes.WORTHWHILE;
    sharing |= large;
    List<Regex> branches = large ? Prefixes.factor(alternation) : alternation.branches();
    int[] entries = new int[branches.size()];
    Arrays.setAll(entries, i -> compile(branches.get(i), next, nextIfEmpty));
    sharing = wasSharing;
    return add(Kind.SPLIT, alternation, 0, entries);
  }

  /**
   * The parts from i on have two entries: one for after something has been read, and one for while
   * nothing has. A part that always reads serves as both, and so does every part before it.
   */
  private int concat(Regex.Concat concat, int next, int nextIfEmpty) {
    List<Regex> parts = concat.parts();
    int entry = next;
    int entryIfEmpty = nextIfEmpty;
    for (int i = parts.size() - 1; i >= 0; i--) {
      Regex part = parts.get(i);
      boolean differs = entry != entryIfEmpty && Shapes.nullable(part);
      entryIfEmpty = compile(part, entry, differs ? entryIfEmpty : entry);
      entry = differs && i > 0 ? compile(part, entry, entry) : entryIfEmpty;
    }
    return entryIfEmpty;
  }

  /** Counted turns are copies of the body, and an unbounded repeat ends in one more that loops. */
  private int repeat(Regex.Repeat repeat, int next, int nextIfEmpty) {
    if (repeat.max() == 0) {
      return nextIfEmpty;
    }
    int entry = next;
    int turns = repeat.max();
    if (turns == Regex.UNBOUNDED) {
      entry = add(Kind.SPLIT, repeat, 0, next, next);
      node(entry).next[repeat.greedy() ? 0 : 1] = turn(repeat, entry, next);
      // Only a first turn can leave with nothing read, so it needs a copy if that exit differs.
      turns = next == nextIfEmpty ? repeat.min() : Math.max(repeat.min(), 1);
    }
    for (int turn = turns; turn >= 1; turn--) {
      int exit = turn == 1 ? nextIfEmpty : next;
      int body = turn(repeat, entry, exit);
      entry =
          turn <= repeat.min()
              ? body
              : repeat.greedy()
                  ? add(Kind.SPLIT, repeat, 0, body, exit)
                  : add(Kind.SPLIT, repeat, 0, exit, body);
    }
    return entry;
  }

  /**
   * One turn, which goes on at {@code again} if it has read something and else leaves the repeat.
   */
  private int turn(Regex.Repeat repeat, int again, int exit) {
    return compile(repeat.body(), again, Shapes.nullable(repeat.body()) ? exit : again);
  }

  private int read(Regex.Chars chars, int next) {
    List<Object> key = List.of(chars.set(), next);
    Integer shared = sharing ? sharedEndings.get(key) : null;
    if (shared != null) {
      return shared;
    }
    int[] successors = {next};
    CharSet set = chars.set();
    if (alphabet.splitsPairs()
        && !set.isEmpty()
        && set.last(set.rangeCount() - 1) > Character.MAX_VALUE) {
      // After a lead letter, a further node reads the second half of the pair.
      nodes.add(new Node(Kind.READ, chars, successors, trailOnly, 0));
      successors = new int[] {next, nodes.size() - 1};
    }
    nodes.add(
        new Node(
            Kind.READ, chars, successors, letterSets.computeIfAbsent(set, alphabet::lettersIn), 0));
    if (sharing) {
      sharedEndings.put(key, nodes.size() - 1);
    }
    return nodes.size() - 1;
  }

  private int add(Kind kind, Regex origin, long marker, int... next) {
    nodes.add(new Node(kind, origin, next, NO_LETTERS, marker));
    return nodes.size() - 1;
  }
}
