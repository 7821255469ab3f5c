package dev.aqlc.engine.match;

import dev.aqlc.collect.Numbering;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a {@code find()} loop. Since it knows which threads will succeed, the
 * <em>walk</em> takes the first branch that will, and never has to come back.
 *
 * <p>With {@code (a*)b} on "aba", {@link Liveness} says that matches start at 0 and 1. From 0:
 *
 * <pre>
 * at   live   the first path to a live node            effect
 * 0    a      open, into the loop, read "a"            open
 * 1    b      not into the loop; close, read "b"       close
 * 2    none   accept                                   the cell is 0..1; search on from 2
 * </pre>
 *
 * <p>Right because a backtracking matcher returns the first path that accepts, and a path can be
 * completed just if it reaches a live node. So the first such path at each position is its path.
 *
 * <p>Costs linear time. Each line above is a {@link Move}, which the {@link StepCache} remembers,
 * so a character usually costs two look-ups.
 */
final class LeftToRight implements Matches {
  /** In place of a move's node: the match is over. */
  private static final int ACCEPTED = -1;

  /** The number of the move at which every walk starts. */
  private static final int FIRST_MOVE = 0;

  /** In an effect. No operation has the sign bit, and one test for 0 passes over most moves. */
  private static final long ACCEPTS = Long.MIN_VALUE;

  /** A state of the walk: the node that it has reached, and the operations on the way there. */
  private record Move(int node, long markers) {}

  /** Up to this length, a text is read forwards when only an answer of yes or no is wanted. */
  private static final int SHORT = 200;

  /** After so many characters, it asks again whose turn it is. */
  private static final int TURN = 1 << 10;

  private final Formula formula;
  private final Assertions assertions;

  /** Whether the whole match is all that it returns. */
  private final boolean isWholeOnly;

  private @Nullable Forward forward;
  private final Nfa nfa;
  final LiveText live;
  private final StepCache steps;
  private final @Nullable Attempts attempts;
  final Regions regions;
  private final Numbering<Move> moves = new Numbering<>();

  /** The latest match. */
  final long[] cells;

  /** For each move, its operations, with {@link #ACCEPTS} if it ends the match. */
  private long[] effects = new long[8];

  LeftToRight(Formula formula) {
    this(
        formula,
        formula.matching() == Formula.Mode.AT_START
            ? Regions.EVERYWHERE
            : Regions.of(formula.regex()),
        true);
  }

  /** Unless it {@code backtracks}, the automaton does all the work. */
  LeftToRight(Formula formula, Regions regions, boolean backtracks) {
    this.regions = regions;
    this.formula = formula;
    assertions = new Assertions(formula.regex());
    List<Regex> around = new ArrayList<>();
    for (Regex regex = formula.regex();
        regex instanceof Regex.Capture group;
        regex = group.body()) {
      around.add(group);
    }
    isWholeOnly =
        around.size() == formula.regex().find(Regex.Capture.class).size()
            && around.size() == formula.variables().size();
    nfa = new Nfa(formula.regex(), assertions.alphabet);
    live = new LiveText(nfa, assertions);
    steps = new StepCache(live, assertions, nfa.size(), this::firstSuccessfulPath);
    attempts =
        backtracks && formula.matching() != Formula.Mode.AT_START
            ? new Attempts(nfa, assertions, live)
            : null;
    cells = new long[formula.variables().size()];
    moves.number(new Move(nfa.start(), 0));
  }

  @Override
  public void find(Subject subject, Sink sink) {
    if (formula.matching() == Formula.Mode.AT_START) {
      int end = endAtStart(subject);
      if (end >= 0) {
        fill(subject, end);
        sink.accept(cells);
      }
    } else {
      Progress progress = new Progress(subject, formula.skipsPairs());
      regions.forEach(subject, (from, to) -> findIn(subject, progress, from, to, false, sink));
    }
  }

  void findUntilThrashing(Subject subject, Progress progress, Sink sink) {
    regions.forEach(
        subject,
        (from, to) -> {
          if (!live.isThrashing) {
            findIn(subject, progress, from, to, true, sink);
          }
        });
  }

  @Override
  public boolean occursIn(Subject subject) {
    int end =
        formula.matching() == Formula.Mode.AT_START || subject.to - subject.from <= SHORT
            ? forward().matchEnd(subject)
            : Forward.DECLINED;
    return end == Forward.DECLINED ? Matches.super.occursIn(subject) : end >= 0;
  }

  private Forward forward() {
    forward =
        forward != null
            ? forward
            : new Forward(nfa, assertions, formula.matching() != Formula.Mode.AT_START);
    return forward;
  }

  /** Where the match of {@code lookingAt()} ends, or -1. Its groups are not worked out. */
  int endAtStart(Subject subject) {
    int end = forward().matchEnd(subject);
    if (end != Forward.DECLINED) {
      return end;
    }
    live.open(subject, subject.from, subject.to);
    return live.startsAt(subject.from) ? walk(subject, subject.from) : Forward.NO_MATCH;
  }

  /** Fills {@link #cells} for the match that {@link #endAtStart} has found. */
  void fill(Subject subject, int end) {
    if (isWholeOnly) {
      Arrays.fill(cells, Cells.span(subject.from, end));
    } else {
      live.open(subject, subject.from, end);
      walk(subject, subject.from);
    }
  }

  /**
   * The backtracker and the automaton take turns. The automaton keeps what it knows of the region.
   */
  private void findIn(
      Subject subject, Progress progress, int from, int to, boolean mayStop, Sink sink) {
    boolean isOpen = false;
    for (progress.at = from; progress.at <= to && !(mayStop && live.isThrashing); ) {
      long resting = attempts == null ? Integer.MAX_VALUE : attempts.resting();
      if (attempts != null && resting <= 0) {
        attempts.find(subject, progress, to, cells, sink);
        continue;
      }
      if (!isOpen) {
        live.open(subject, progress.at, to);
        isOpen = true;
      }
      int before = progress.at;
      walkUpTo((int) Math.min(to, before + Math.min(resting, TURN)), subject, progress, sink);
      if (attempts != null) {
        attempts.rested(progress.at - before);
      }
    }
  }

  /** Gives the matches that start up to a position, at least. */
  private void walkUpTo(int limit, Subject subject, Progress progress, Sink sink) {
    while (progress.at <= limit) {
      int start = live.nextStart(progress.at, limit);
      progress.at = (start < 0 ? limit : start) + 1;
      if (start >= 0 && progress.tries(start)) {
        progress.matched(start, walk(subject, start));
        sink.accept(cells);
      }
    }
  }

  /** Fills the cells of the match that starts at a position, and gives its end. */
  int walk(Subject subject, int start) {
    if (!isWholeOnly) {
      Arrays.fill(cells, Cells.NULL);
    }
    int move = FIRST_MOVE;
    for (int at = start; ; live.load(at)) {
      steps.refresh();
      for (int last = live.last; at <= last; at++) {
        move = steps.step(move, subject, at);
        long effect = effects[move];
        if (effect != 0 && !isWholeOnly) {
          Cells.mark(cells, effect & ~ACCEPTS, at);
        }
        if (effect < 0) {
          for (int c = 0; isWholeOnly && c < cells.length; c++) {
            cells[c] = Cells.span(start, at);
          }
          return at;
        }
      }
    }
  }

  /**
   * The move after {@code from}. There is one, since the walk only enters nodes that will succeed.
   */
  private int firstSuccessfulPath(int from, int[] state, Predicate<Condition> holds) {
    Deque<Move> stack = new ArrayDeque<>(List.of(new Move(moves.get(from).node(), 0)));
    Set<Integer> seen = new HashSet<>();
    while (true) {
      Move path = stack.pop();
      Nfa.Node node = nfa.node(path.node());
      if (node.kind == Nfa.Kind.ACCEPT || Liveness.isLive(state, path.node())) {
        int move =
            moves.number(
                new Move(
                    node.kind == Nfa.Kind.ACCEPT
                        ? ACCEPTED
                        : node.after(live.automaton.isLead(state)),
                    path.markers()));
        effects = move < effects.length ? effects : Arrays.copyOf(effects, 2 * move);
        effects[move] = path.markers() | (node.kind == Nfa.Kind.ACCEPT ? ACCEPTS : 0);
        return move;
      }
      if (node.kind != Nfa.Kind.READ
          && seen.add(path.node())
          && (node.kind != Nfa.Kind.ASSERT || holds.test(node.condition()))) {
        for (int i = node.degree() - 1; i >= 0; i--) {
          stack.push(new Move(node.next(i), path.markers() | node.marker));
        }
      }
    }
  }
}
