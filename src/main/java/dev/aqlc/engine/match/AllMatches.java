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
 * Every distinct tuple of a functional formula, in time linear in the text plus the output.
 *
 * <p>A <em>run</em> is the set of threads that share a history of operations, so no tuple is found
 * twice. Runs that reach the same set are merged, and their histories shared. Only threads that
 * will succeed are kept, so a tuple is given out as soon as its last operation is done.
 */
final class AllMatches implements Matches {
  /** In a set of threads: the search for a start goes on. */
  private static final int SEEKING = -1;

  private static final int COMPLETE = -1;
  private static final int MAX_SETS = 2 << 20;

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

  /** Set 0 is the search alone. */
  private TupleNumbering sets = new TupleNumbering();

  private final List<Fork[]> forks = new ArrayList<>();
  private Runs runs = new Runs();
  private Runs next = new Runs();
  private final Deque<History> pending = new ArrayDeque<>();

  /** The runs at one position. */
  private static final class Runs {
    int size;
    int[] threads = new int[8];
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

  AllMatches(Formula formula) {
    Assertions assertions = new Assertions(formula.regex());
    nfa = new Nfa(formula.regex(), assertions.alphabet);
    live = new LiveText(nfa, assertions);
    steps = new StepCache(live, assertions, this::fork);
    regions = new Regions(formula.regex());
    cells = new long[formula.variables().size()];
    allMarkers = Markers.open(cells.length) - 1;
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
    runs.add(0, null);
    for (int at = from; at <= to; at++) {
      if (runs.size == 1 && runs.threads[0] == 0) {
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
      if (sets.volume() + forks.size() * 16L > MAX_SETS) {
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

  private int fork(int set, int[] state, Predicate<Condition> holds) {
    boolean lead = live.automaton.isLead(state);
    Map<Long, Set<Integer>> targets = new TreeMap<>();
    Deque<Path> stack = new ArrayDeque<>();
    long before = 0;
    for (int thread : sets.get(set)) {
      if (thread < 0) { // SEEKING, or one less inside a pair, where no match starts.
        targets.computeIfAbsent(0L, key -> new TreeSet<>()).add(lead ? SEEKING - 1 : SEEKING);
      }
      if (thread >= SEEKING) {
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
