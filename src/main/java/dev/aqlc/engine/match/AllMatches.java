package dev.aqlc.engine.match;

import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Condition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Every distinct tuple of a functional formula.
 *
 * <p>A <em>run</em> is a set of threads with the <em>history</em> of operations that they share. At
 * each position it <em>forks</em>, once for each set of operations that its threads can do there.
 * With {@code (a*)b} on "aab":
 *
 * <pre>
 * at   runs after it                                  tuples
 * 0    seeking; in the loop, opened at 0
 * 1    seeking; in the loop, opened at 0 or at 1
 * 2    seeking                                        2..2, and by closing the loop 0..2 and 1..2
 * </pre>
 *
 * <p>At 1, two runs reached the same set of threads. They have the same future, so they were
 * merged, with a choice of histories.
 *
 * <p>No tuple is found twice, because the forks of a run differ in their operations: a tuple is one
 * path through the histories. None is found in vain, because only threads that {@link Liveness}
 * says will succeed are kept. So a tuple is given out as soon as its last operation is done.
 *
 * <p>A position costs a look-up for each run, and the regex alone bounds how many those are. So the
 * time is linear in the text plus the output.
 */
final class AllMatches implements Matches {
  /** In a set of threads: the search for a start goes on. */
  private static final int SEEKING = -1;

  /** The same between the halves of a pair, where no match starts. */
  private static final int SEEKING_IN_PAIR = -2;

  /** The number of the set that holds SEEKING alone. */
  private static final int IDLE = 0;

  /** In place of a fork's set: it has done the last operation. */
  private static final int COMPLETE = -1;

  /** About how many ints the sets and forks may hold before they are forgotten. */
  private static final int MAX_FOOTPRINT = 2 << 20;

  private static final long INTS_PER_FORK = 16;

  /**
   * Operations at a position after an earlier history or, if there are none, a choice of two
   * histories.
   */
  private record History(
      long markers, int at, @Nullable History earlier, @Nullable History alternative) {}

  /** One way on from a set of threads. */
  private record Fork(long markers, int threads) {}

  private record Path(int node, long markers) {}

  private final Nfa nfa;
  private final LiveText live;
  private final StepCache steps;
  private final Regions regions;
  private final long[] cells;
  private final long allMarkers;

  /** The operations that come before each node, which are the same on every path. */
  private final long[] done;

  /** The sets of threads, each sorted. */
  private TupleNumbering sets = new TupleNumbering();

  private final List<Fork[]> forks = new ArrayList<>();
  private Runs runs = new Runs();
  private Runs next = new Runs();
  private final Deque<History> pending = new ArrayDeque<>();

  /** The runs at one position. */
  private static final class Runs {
    int size;
    int[] threads = new int[8];

    /**
     * Where each set is in {@link #threads}. It is never cleared: an entry counts only if it points
     * back at its set.
     */
    @Nullable History[] histories = new History[8];

    int[] slotOf = new int[8];

    void add(int set, @Nullable History history) {
      slotOf = set < slotOf.length ? slotOf : Arrays.copyOf(slotOf, 2 * set);
      int slot = slotOf[set];
      if (slot < size && threads[slot] == set) {
        histories[slot] = new History(0, 0, history, histories[slot]);
        return;
      }
      if (size == threads.length) {
        threads = Arrays.copyOf(threads, 2 * size);
        histories = Arrays.copyOf(histories, 2 * size);
      }
      slotOf[set] = size;
      threads[size] = set;
      histories[size++] = history;
    }
  }

  AllMatches(Formula formula, Regions regions) {
    Assertions assertions = new Assertions(formula.regex());
    nfa = new Nfa(formula.regex(), assertions.alphabet);
    live = new LiveText(nfa, assertions);
    steps = new StepCache(live, assertions, StepCache.DENSE, this::fork);
    this.regions = regions;
    cells = new long[formula.variables().size()];
    allMarkers = Markers.ofFirst(cells.length);
    done = new long[nfa.size()];
    sets.intern(SEEKING);
  }

  @Override
  public void find(Subject subject, Sink sink) {
    regions.forEach(subject, (from, to) -> findIn(subject, from, to, sink));
  }

  private void findIn(Subject subject, int from, int to, Sink sink) {
    live.open(subject, from, to);
    runs.size = 0;
    runs.add(IDLE, null);
    for (int at = from; at <= to; at++) {
      if (runs.size == 1 && runs.threads[0] == IDLE) {
        at = live.nextStart(at);
        while (subject.splitsPair(at)) {
          at = live.nextStart(at + 1);
        }
      }
      if (at < 0) {
        return;
      }
      if (at > live.last) {
        live.load(at);
      }
      steps.refresh();
      if (sets.volume() + forks.size() * INTS_PER_FORK > MAX_FOOTPRINT) {
        forget();
      }
      next.size = 0;
      for (int r = 0; r < runs.size; r++) {
        for (Fork fork : forks.get(steps.step(runs.threads[r], subject, at))) {
          if (fork.threads() == COMPLETE) {
            Cells.mark(cells, fork.markers(), at);
            enumerate(runs.histories[r], sink);
          } else {
            next.add(
                fork.threads(),
                fork.markers() == 0
                    ? runs.histories[r]
                    : new History(fork.markers(), at, runs.histories[r], null));
          }
        }
      }
      Runs swap = runs;
      runs = next;
      next = swap;
    }
  }

  /** Every path through the histories sets all the earlier operations, so none has to be undone. */
  private void enumerate(@Nullable History latest, Sink sink) {
    for (History history = latest; ; history = pending.pop()) {
      for (; history != null; history = history.earlier()) {
        if (history.alternative() != null) {
          pending.push(history.alternative());
        }
        Cells.mark(cells, history.markers(), history.at());
      }
      sink.accept(cells);
      if (pending.isEmpty()) {
        return;
      }
    }
  }

  /** Drops the caches, and keeps the runs. */
  private void forget() {
    TupleNumbering old = sets;
    sets = new TupleNumbering();
    sets.intern(SEEKING);
    for (int r = 0; r < runs.size; r++) {
      runs.threads[r] = sets.intern(old.get(runs.threads[r]));
    }
    forks.clear();
    steps.clear();
  }

  /** Works out the forks of a set in a liveness state, and gives their index in {@link #forks}. */
  private int fork(int set, int[] state, Predicate<Condition> holds) {
    boolean lead = live.automaton.isLead(state);
    Map<Long, Set<Integer>> targets = new TreeMap<>();
    Deque<Path> stack = new ArrayDeque<>();
    long before = 0;
    for (int thread : sets.get(set)) {
      if (thread == SEEKING || thread == SEEKING_IN_PAIR) {
        targets.computeIfAbsent(0L, key -> new TreeSet<>()).add(lead ? SEEKING_IN_PAIR : SEEKING);
      }
      if (thread != SEEKING_IN_PAIR) {
        stack.push(new Path(thread == SEEKING ? nfa.start() : thread, 0));
      }
      before = thread >= 0 ? done[thread] : before;
    }
    Set<Integer> seen = new HashSet<>();
    while (!stack.isEmpty()) {
      Path path = stack.pop();
      Nfa.Node node = nfa.node(path.node());
      if (node.kind == Nfa.Kind.ACCEPT || Liveness.isLive(state, path.node())) {
        int target = node.kind == Nfa.Kind.ACCEPT ? Nfa.ACCEPT : node.after(lead);
        done[target] = before | path.markers();
        targets.computeIfAbsent(path.markers(), key -> new TreeSet<>()).add(target);
      } else if (node.kind != Nfa.Kind.READ
          && seen.add(path.node())
          && (node.kind != Nfa.Kind.ASSERT || holds.test(node.condition()))) {
        for (int i = 0; i < node.degree(); i++) {
          stack.push(new Path(node.next(i), path.markers() | node.marker));
        }
      }
    }
    List<Fork> result = new ArrayList<>();
    for (Map.Entry<Long, Set<Integer>> entry : targets.entrySet()) {
      boolean complete = (before | entry.getKey()) == allMarkers;
      result.add(
          new Fork(
              entry.getKey(),
              complete
                  ? COMPLETE
                  : sets.intern(entry.getValue().stream().mapToInt(Integer::intValue).toArray())));
    }
    forks.add(result.toArray(new Fork[0]));
    return forks.size() - 1;
  }
}
