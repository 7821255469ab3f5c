package dev.aqlc.engine.match;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Nfa;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Java's own way of matching, on {@link Options} and on a strict allowance of steps. It wins where
 * nearly every step belongs to a match, and where the states of {@link Liveness} do not fit in
 * memory. When the allowance ends, it hands the rest of the region back.
 *
 * <p>With {@code (\w+)s} on "cats.":
 *
 * <pre>
 * at     options                       stack
 * 0      open, read "c"
 * 1..3   read, and stay in the loop    the run 1..3, whose places may have other options
 * 4      none                          back to 3, which has: close, read "s"
 * 4      accept
 * </pre>
 *
 * <p>Right because it tries paths in order, and gives only matches that it has completed. Linear
 * because each step spends allowance, which only the length of the text earns.
 */
final class Backtracker {
  static final int NO_MATCH = -1;

  /** The allowance has ended, or there are too many options. */
  static final int DECLINED = -2;

  /** What starting a match, or going back, costs in steps. */
  static final int TURN = 3;

  private static final int MAX_DEPTH = 1 << 14;

  // The fields of a frame: a run of places at one node, and the length of the trail there.
  private static final int NODE = 0;
  private static final int FIRST = 1;
  private static final int LAST = 2;
  private static final int TRAIL = 3;
  private static final int FRAME = 4;

  private final Options options;
  private final Letters units;
  private final Alphabet alphabet;
  private final int start;
  private final Options.@Nullable Option[] startRow;

  private int[] frames = new int[16 * FRAME];

  /** For each frame, the option that was taken at its first place. */
  private Options.Option[] taken = new Options.Option[16];

  /** The operations on the path so far, each followed by its position. */
  private long[] trail = new long[16];

  private int trailLength;

  /** Whether any place of the last run has a second option. */
  private boolean runHasOthers;

  /** The steps that are left. */
  long allowance;

  Backtracker(Nfa nfa, Assertions assertions) {
    options = new Options(nfa, assertions);
    units = assertions.units;
    alphabet = assertions.alphabet;
    start = nfa.start();
    startRow = options.row(start);
  }

  /** The first position in [from, to] whose letter may begin a match; or {@code to}. */
  int skip(String text, int from, int to) {
    char[] letters = units.table;
    Options.@Nullable Option[] row = startRow;
    int at = from;
    for (; at < to; at++) {
      char c = text.charAt(at);
      if (c >= letters.length || row[letters[c]] != Options.NONE) {
        break;
      }
    }
    return at;
  }

  /** The end of the match that begins at a position. No match reads from {@code limit} on. */
  int matchEnd(Subject subject, int from, int limit) {
    String text = subject.text;
    int depth = 0;
    int marks = 0;
    long left = allowance - TURN;
    int at = from;
    int node = start;
    Options.@Nullable Option[] row = startRow;
    while (true) {
      char c = at < limit ? text.charAt(at) : 0;
      Options.Option option = at < limit && c < units.table.length ? row[units.table[c]] : null;
      option = option != null ? option : firstOption(subject, node, at);
      // Try the options here in turn, and then those that the stack has left.
      while (option == null || !isOpen(option, subject, at, limit)) {
        if (option == Options.TOO_MANY || left < 0) {
          allowance = left;
          return DECLINED;
        }
        if (option != null) {
          option = option.other;
        } else if (depth == 0) {
          allowance = left;
          return NO_MATCH;
        } else {
          int frame = (depth - 1) * FRAME;
          left -= TURN;
          node = frames[frame + NODE];
          marks = frames[frame + TRAIL];
          at = frames[frame + LAST]--;
          option =
              (at == frames[frame + FIRST] ? taken[--depth] : firstOption(subject, node, at)).other;
        }
      }
      if (--left < 0 || depth == MAX_DEPTH || marks == MAX_DEPTH) {
        allowance = left;
        return DECLINED;
      }
      int last = at;
      boolean hasOthers = option.other != null;
      if (option.stays) {
        last = runEnd(text, option.target, at + 1, limit) - 1;
        left -= (last - at) >> 1;
        hasOthers |= runHasOthers;
      }
      if (hasOthers && option.node >= 0) {
        push(depth++, node, at, last, marks, option);
      }
      if (option.markers != 0) {
        trail = marks < trail.length ? trail : Arrays.copyOf(trail, 2 * marks);
        trail[marks++] = option.markers;
        trail[marks++] = at;
      }
      if (option.node < 0) {
        allowance = left;
        trailLength = marks;
        return at;
      }
      at = last + 1;
      node = option.node;
      row = option.target;
    }
  }

  /** The first position where a loop's first option is not simply to go on. */
  private int runEnd(String text, Options.@Nullable Option[] row, int from, int limit) {
    char[] letters = units.table;
    boolean hasOthers = false;
    int at = from;
    for (; at < limit; at++) {
      char c = text.charAt(at);
      Options.Option option = c < letters.length ? row[letters[c]] : null;
      if (option == null || !option.stays) {
        break;
      }
      hasOthers |= option.other != null;
    }
    runHasOthers = hasOthers;
    return at;
  }

  private static boolean isOpen(Options.Option option, Subject subject, int at, int limit) {
    if (option == Options.NONE || option == Options.TOO_MANY || (at >= limit && option.node >= 0)) {
      return false;
    }
    for (Assertions.Test test : option.tests) {
      if (!test.holds(subject, at)) {
        return false;
      }
    }
    return true;
  }

  private Options.Option firstOption(Subject subject, int node, int at) {
    char c = at < subject.to ? subject.text.charAt(at) : Character.MIN_SURROGATE;
    return options.first(
        node, Character.isSurrogate(c) ? subject.letter(at, alphabet) : units.of(c));
  }

  private void push(int depth, int node, int first, int last, int marks, Options.Option option) {
    if (depth == taken.length) {
      taken = Arrays.copyOf(taken, 2 * depth);
      frames = Arrays.copyOf(frames, 2 * depth * FRAME);
    }
    taken[depth] = option;
    frames[depth * FRAME + NODE] = node;
    frames[depth * FRAME + FIRST] = first;
    frames[depth * FRAME + LAST] = last;
    frames[depth * FRAME + TRAIL] = marks;
  }

  /** Fills the cells of the last match. */
  void fill(long[] cells) {
    Arrays.fill(cells, Cells.NULL);
    for (int i = 0; i < trailLength; i += 2) {
      Cells.mark(cells, trail[i], (int) trail[i + 1]);
    }
  }
}
