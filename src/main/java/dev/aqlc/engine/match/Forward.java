package dev.aqlc.engine.match;

import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.Condition;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * A lazy deterministic automaton that reads forwards, for short texts. It finds where a match ends,
 * and no groups, and it stops as soon as no thread is left.
 *
 * <p>A state lists the threads in order of priority. When one accepts, those after it are dropped.
 * With {@code a|ab|b} on "ab", the first thread accepts after "a" and the second goes with it.
 *
 * <p>Right because Java's match is that of the first thread that ever accepts: a later acceptance
 * can only be of a thread that was listed before.
 */
final class Forward {
  static final int NO_MATCH = -1;

  /** The text has a surrogate, and is left to {@link LeftToRight}. */
  static final int DECLINED = -2;

  /** In ints. */
  private static final int MAX_FOOTPRINT = 1 << 20;

  /** An entry is the offset of a state's row, plus this if a match ends before the letter. */
  private static final int ENDS = 1;

  /** The offset of the state without threads. */
  private static final int DEAD = 0;

  private final Nfa nfa;
  private final Assertions assertions;
  private final Letters units;
  private final boolean searches;
  private final int end;
  private final int width;
  private final int[] seen;
  private int stamp;
  private TupleNumbering states = new TupleNumbering();
  private Choices choices = new Choices();
  private int[] table = new int[0];
  private int start;

  /**
   * If it {@code searches}, a match may start anywhere, and it gives the first end that it meets.
   */
  Forward(Nfa nfa, Assertions assertions, boolean searches) {
    this.nfa = nfa;
    this.assertions = assertions;
    this.searches = searches;
    units = assertions.units;
    end = assertions.alphabet.end();
    width = (end + 2) & ~ENDS;
    seen = new int[nfa.size()];
    clear();
  }

  private void clear() {
    states = new TupleNumbering();
    choices = new Choices();
    table = new int[0];
    row(new int[0]);
    start = row(new int[] {nfa.start()});
  }

  /** The end of the match at the start of a subject. */
  int matchEnd(Subject subject) {
    String text = subject.text;
    int state = start;
    int last = NO_MATCH;
    for (int at = subject.from; state != DEAD; at++) {
      int letter = end;
      if (at < subject.to) {
        char c = text.charAt(at);
        if (Character.isSurrogate(c)) {
          return DECLINED;
        }
        letter = c < 256 ? units.table[c] : units.of(c);
      }
      int entry = table[state + letter];
      entry = entry >= 0 ? entry : slowStep(state, letter, subject, at);
      if ((entry & ENDS) != 0) {
        if (searches) {
          return at;
        }
        last = at;
      }
      state = entry & ~ENDS;
    }
    return last;
  }

  private int slowStep(int state, int letter, Subject subject, int at) {
    int entry = choices.resolve(table[state + letter], subject, at);
    if (entry != Choices.UNKNOWN) {
      return entry;
    }
    int[] threads = states.get(state / width);
    int from = state;
    if (states.volume() + table.length + 12L * choices.size() > MAX_FOOTPRINT) {
      clear();
      from = row(threads);
    }
    entry = step(threads, letter, subject, at);
    int recorded = choices.record(table[from + letter], entry);
    table[from + letter] = recorded;
    return entry;
  }

  private int step(int[] threads, int letter, Subject subject, int at) {
    stamp++;
    Deque<Integer> stack = new ArrayDeque<>();
    Arrays.stream(threads).forEach(stack::addLast);
    Set<Integer> next = new LinkedHashSet<>();
    boolean ends = false;
    while (!stack.isEmpty() && !ends) {
      int id = stack.pop();
      Nfa.Node node = nfa.node(id);
      if (seen[id] == stamp) {
        continue;
      }
      seen[id] = stamp;
      ends = node.kind == Nfa.Kind.ACCEPT;
      if (node.kind == Nfa.Kind.READ) {
        if (node.reads(letter)) {
          next.add(node.after(false));
        }
      } else if (node.kind != Nfa.Kind.ASSERT || holds(node.condition(), letter, subject, at)) {
        for (int i = node.degree() - 1; i >= 0; i--) {
          stack.push(node.next(i));
        }
      }
    }
    if (searches && letter != end) {
      next.add(nfa.start());
    }
    return row(next.stream().mapToInt(Integer::intValue).toArray()) + (ends ? ENDS : 0);
  }

  /** The commonest assertion, that of a whole match, is settled by the letter. */
  private boolean holds(Condition condition, int letter, Subject subject, int at) {
    return condition == Condition.Edge.END
        ? letter == end
        : choices.ask(assertions.test(condition), subject, at);
  }

  private int row(int[] threads) {
    int offset = states.intern(threads) * width;
    if (offset == table.length) {
      table = Arrays.copyOf(table, Math.max(2 * offset, 4 * width));
      Arrays.fill(table, offset, table.length, Choices.UNKNOWN);
    }
    return offset;
  }
}
