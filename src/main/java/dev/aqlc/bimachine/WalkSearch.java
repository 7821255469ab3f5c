package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.diagnostic.Witness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for an edit after which the {@code find()} loop does other operations than before. It
 * follows two paths of the {@link Walks} from right to left: <em>old</em>, for the document, and
 * <em>new</em>, for the edited one.
 *
 * <p>Of the new path it keeps the {@linkplain Walks#place place}, and the <em>expected</em> node:
 * the one from which that path would do just what the old one does. With {@code (?<!b)([ab])},
 * writing "b" over the first cell of "aa":
 *
 * <pre>
 * phase    reads     old path       expected of the new path
 * AFTER    "a"       close, open    none: after "b", no node opens a cell
 * VALUE    "a", "b"  open           none
 * BEFORE   ""        starts         none, although its place is a start: the goal
 * </pre>
 *
 * <p>Right because each text has one path, whose operations are its whole table. So an edit is
 * clean just if the expected node is there at the start. There is no complement to take, and so
 * nothing to determinise. No cell may be empty or lie within another.
 *
 * <p>Far from the edit the paths are at one place, where they have one past and one future. So the
 * search has only to cover the stretch where they are apart.
 */
public final class WalkSearch {
  private static final int AFTER = 0;
  private static final int VALUE = 1;
  private static final int BEFORE = 2;

  // The fields of a tuple.
  private static final int PHASE = 0;

  /** The old path's node. In VALUE, the number of the set of nodes where its value can begin. */
  private static final int OLD = 1;

  private static final int PLACE = 2;
  private static final int EXPECTED = 3;

  /** The state of the new value. */
  private static final int READ = 4;

  private static final int NONE = -1;

  private final Walks walks;
  private final Edges backward;
  private final long[] operations;
  private final OldValues cells;
  private final NewValues values;
  private final Algebra algebra;
  private final String column;
  private final int[] next = new int[READ + 1];
  private final Edges places;

  private TupleNumbering tuples = new TupleNumbering();

  /** For each tuple, its parent and the letter that led to it. */
  private int[] arrivals = new int[64];

  private int current;
  private int letters;

  /** Without {@code declared}, the values are those that the variable can hold. */
  public WalkSearch(
      Walks walks, int variable, String column, @Nullable NewValues declared, Algebra algebra) {
    this.walks = walks;
    this.algebra = algebra;
    this.column = column;
    backward = walks.forward().reversed();
    places = walks.placesBackward();
    operations = new long[backward.nodes()];
    Arrays.setAll(operations, walks::operations);
    cells = new OldValues(walks, backward, operations, variable, algebra.budget());
    values = declared != null ? declared : NewValues.of(walks, backward, variable, algebra);
  }

  /** Whether some document has a cell, and there are two values to choose from. */
  public boolean surelyHasEdit() {
    return IntStream.range(0, operations.length).anyMatch(cells::endsAt) && values.hasSeveral();
  }

  /** An edit that is not clean, in plain characters if there is one near. */
  public Optional<Witness> run() {
    Optional<Witness> found = run(algebra.alphabet().end());
    try {
      return found
          .filter(Witness::isPlain)
          .or(() -> found.flatMap(any -> run(algebra.alphabet().plainLetters())))
          .or(() -> found);
    } catch (Budget.Exceeded e) {
      return found;
    }
  }

  private Optional<Witness> run(int letterCount) {
    letters = letterCount;
    tuples = new TupleNumbering();
    current = NONE;
    Partings partings = new Partings(walks, cells.lastLetters(), values);
    for (int node = 0; node < operations.length; node++) {
      if (cells.endsAt(node) || partings.before(walks.place(node))) {
        visit(NONE, AFTER, node, walks.place(node), node, 0);
      }
    }
    visitEndsApart(partings);
    for (current = 0; current < tuples.size(); current++) {
      int phase = tuples.get(current, PHASE);
      int old = tuples.get(current, OLD);
      int place = tuples.get(current, PLACE);
      int expected = tuples.get(current, EXPECTED);
      if (phase == VALUE) {
        readValue(old, place, expected, tuples.get(current, READ));
      } else if (phase == BEFORE
          && (walks.place(old) == place
              || (walks.isStart(old) && walks.isStartPlace(place) && expected == NONE))) {
        return Optional.of(spell());
      } else {
        if (phase == AFTER && cells.endsAt(old) && !walks.isInPairPlace(place)) {
          visit(NONE, VALUE, cells.beginnings(old), place, expected, NewValues.START);
        }
        readBoth(phase, old, place, expected, partings);
      }
    }
    return Optional.empty();
  }

  /**
   * The text can end before a lookbehind has lost sight of the value, so that the paths never meet.
   */
  private void visitEndsApart(Partings partings) {
    int[] ends = IntStream.range(0, operations.length).filter(walks::isEnd).toArray();
    int[] endPlaces = IntStream.range(0, places.nodes()).filter(walks::isEndPlace).toArray();
    algebra.budget().spendParts((long) ends.length * ends.length * endPlaces.length / 64);
    for (int old : ends) {
      for (int place : endPlaces) {
        if (partings.areApart(walks.place(old), place)) {
          int expected =
              Arrays.stream(ends)
                  .filter(node -> walks.place(node) == place && operations[node] == operations[old])
                  .findFirst()
                  .orElse(NONE);
          visit(NONE, AFTER, old, place, expected, 0);
        }
      }
    }
  }

  /** Both paths step back over one letter. Edges are sorted, so this merges two lists. */
  private void readBoth(int phase, int old, int place, int expected, Partings partings) {
    int from = places.begin(place);
    int work = 0;
    for (int i = backward.begin(old);
        i < backward.end(old) && backward.letter(i) < letters;
        i++, work++) {
      int letter = backward.letter(i);
      while (from < places.end(place) && places.letter(from) < letter) {
        from++;
      }
      int node = backward.target(i);
      for (int j = from; j < places.end(place) && places.letter(j) == letter; j++, work++) {
        int earlier = places.target(j);
        if (phase == BEFORE) {
          visitBefore(letter, node, earlier, expected);
        } else if (partings.areApart(walks.place(node), earlier)) {
          visit(
              letter, AFTER, node, earlier, before(expected, letter, earlier, operations[node]), 0);
        }
      }
    }
    algebra.budget().spendParts(work / 4);
  }

  private void readValue(int beginnings, int place, int expected, int read) {
    algebra.budget().spendParts((places.end(place) - places.begin(place)) / 4);
    for (int edge = places.begin(place);
        edge < places.end(place) && places.letter(edge) < letters;
        edge++) {
      int letter = places.letter(edge);
      int earlier = places.target(edge);
      int longer = values.next(read, letter);
      if (longer == NewValues.DEAD) {
        continue;
      }
      visit(letter, VALUE, beginnings, earlier, before(expected, letter, earlier, 0), longer);
      if (values.accepts(longer)) {
        int[] nodes = cells.nodes(beginnings);
        algebra.budget().spendParts(nodes.length / 2);
        for (int old : nodes) {
          visitBefore(letter, old, earlier, expected);
        }
      }
    }
  }

  /**
   * If the old node is the expected one, the paths are one from there back, and the edit is clean.
   */
  private void visitBefore(int letter, int old, int place, int later) {
    int expected = before(later, letter, place, operations[old]);
    if (expected != old) {
      visit(letter, BEFORE, old, place, expected, 0);
    }
  }

  /**
   * The node at a place that does some operations, and then goes to {@code later} on a letter; or
   * NONE.
   */
  private int before(int later, int letter, int place, long wanted) {
    if (later == NONE) {
      return NONE;
    }
    for (int edge = backward.firstWith(later, letter);
        edge < backward.end(later) && backward.letter(edge) == letter;
        edge++) {
      int node = backward.target(edge);
      if (walks.place(node) == place && operations[node] == wanted) {
        return node;
      }
    }
    return NONE;
  }

  private void visit(int letter, int phase, int old, int place, int expected, int read) {
    next[PHASE] = phase;
    next[OLD] = old;
    next[PLACE] = place;
    next[EXPECTED] = expected;
    next[READ] = read;
    int before = tuples.size();
    if (tuples.intern(next) == before) {
      algebra.budget().spendParts(3);
      arrivals = 2 * before == arrivals.length ? Arrays.copyOf(arrivals, 4 * before) : arrivals;
      arrivals[2 * before] = current;
      arrivals[2 * before + 1] = letter;
    }
  }

  /** Going from the goal to the first tuple reads the text from left to right. */
  private Witness spell() {
    List<Integer> head = new ArrayList<>();
    for (int node = tuples.get(current, OLD); !walks.isStart(node); ) {
      int best = backward.begin(node);
      for (int edge = best; edge < backward.end(node); edge++) {
        best = backward.target(edge) < backward.target(best) ? edge : best;
      }
      head.add(backward.letter(best));
      node = backward.target(best);
    }
    Collections.reverse(head);
    List<Integer> value = new ArrayList<>();
    List<Integer> tail = new ArrayList<>();
    int begin = NONE;
    int end = NONE;
    int tuple = current;
    for (int parent = arrivals[2 * tuple];
        parent != NONE;
        tuple = parent, parent = arrivals[2 * tuple]) {
      int phase = tuples.get(parent, PHASE);
      if (arrivals[2 * tuple + 1] == NONE) {
        end = tuples.get(parent, OLD);
      } else {
        (phase == BEFORE ? head : phase == VALUE ? value : tail).add(arrivals[2 * tuple + 1]);
      }
      begin = tuples.get(tuple, PHASE) == BEFORE ? tuples.get(tuple, OLD) : begin;
    }
    tail.addAll(walks.shortestRest(tuples.get(tuple, OLD)));
    String before = text(head);
    String upToEnd = before + text(cells.between(begin, end));
    return new Witness(
        column, upToEnd + text(tail), before.length(), upToEnd.length(), text(value));
  }

  private String text(List<Integer> word) {
    return algebra.alphabet().sampleText(word.stream().mapToInt(Integer::intValue).toArray());
  }
}
