package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.nfa.Markers;

/**
 * Looks for a cell that collides with the edited one, by running the <em>edited</em> row and any
 * <em>other</em> row side by side on one document.
 *
 * <p>With all matches of {@code (a+)}, two of the rows of "aa" are 0..1 and 0..2:
 *
 * <pre>
 * at   edited    other             seen
 * 0    opens     opens             OWN_COLUMN: they overlap, but may yet be one cell
 * 1    closes                      ROWS_DIFFER too, which makes it COLLIDED
 * 2    accepts   closes, accepts   the goal
 * </pre>
 *
 * <p>Right because every collision shows at a single position from the edited cell's beginning to
 * its end, in the other row's operations there and the variables that it has open. Those follow
 * from its state, so no offsets have to be remembered.
 *
 * <p>Costs at most a few tuples for each pair of states.
 */
@SuppressWarnings("EnumOrdinal") // States are tuples of ints.
final class CollisionSearch extends Search {
  /**
   * Which cells of the other row count, as open bits.
   *
   * @param never the variables that must not collide at all
   * @param unlessSameRow the one that may, where it is the edited cell itself
   * @param unlessEqual those that may be exactly the edited span, but must not cut it, enclose it,
   *     or be empty beside it
   */
  record Rule(long never, long unlessSameRow, long unlessEqual) {
    static final Rule ANY_CELL = new Rule(Markers.OPENS, 0, 0);

    static Rule anyOtherCell(int variable) {
      return new Rule(Markers.OPENS & ~Markers.open(variable), Markers.open(variable), 0);
    }
  }

  // The fields of a tuple.
  private static final int EDITED = 0;
  private static final int OTHER = 1;
  private static final int SEEN = 2;
  private static final int PART = 3;

  // The bits of SEEN.
  private static final int COLLIDED = 1;
  private static final int OWN_COLUMN = 2;
  private static final int ROWS_DIFFER = 4;

  private final EvsetAutomaton edited;
  private final EvsetAutomaton others;
  private final long open;
  private final long close;
  private final Rule rule;
  private final long[] openInOther;
  private final int[] next = new int[PART + 1];

  CollisionSearch(
      EvsetAutomaton edited, EvsetAutomaton others, int variable, Rule rule, Algebra algebra) {
    super(algebra);
    this.edited = edited;
    this.others = others;
    this.open = Markers.open(variable);
    this.close = Markers.close(variable);
    this.rule = rule;
    openInOther = others.openVariables();
  }

  @Override
  void start() {
    if (!edited.isEmpty() && !others.isEmpty()) {
      visit(Part.BEFORE, NO_LETTER, new int[] {START, START, 0, Part.BEFORE.ordinal()});
    }
  }

  @Override
  boolean expand(int[] state) {
    for (int i = 0; i < edited.degree(state[EDITED]); i++) {
      long mine = edited.operation(state[EDITED], i);
      boolean opens = (mine & open) != 0;
      boolean closes = (mine & close) != 0;
      Part part = closes ? Part.AFTER : opens ? Part.OLD : Part.values()[state[PART]];
      for (int j = 0; j < others.degree(state[OTHER]); j++) {
        long theirs = others.operation(state[OTHER], j);
        int seen = state[SEEN] | (mine != theirs ? ROWS_DIFFER : 0);
        if (opens || state[PART] == Part.OLD.ordinal()) {
          seen |= collisions(opens, closes, theirs, openInOther[state[OTHER]]);
        }
        // Once a collision is certain the other bits are dropped, so that such tuples merge.
        seen = (seen & COLLIDED) != 0 || seen == (OWN_COLUMN | ROWS_DIFFER) ? COLLIDED : seen;
        if (part == Part.AFTER && (seen & (COLLIDED | OWN_COLUMN)) == 0) {
          continue;
        }
        int first = edited.reader(state[EDITED], i);
        int second = others.reader(state[OTHER], j);
        if (seen == COLLIDED
            && part == Part.AFTER
            && edited.next(first, end) != DEAD
            && others.next(second, end) != DEAD) {
          return true;
        }
        for (int letter = 0; letter < letters; letter++) {
          next[EDITED] = edited.next(first, letter);
          next[OTHER] = others.next(second, letter);
          next[SEEN] = seen;
          next[PART] = part.ordinal();
          if (next[EDITED] != DEAD && next[OTHER] != DEAD) {
            visit(part, letter, next);
          }
        }
      }
    }
    return false;
  }

  /** What one position from the edited cell's beginning to its end shows, as bits of SEEN. */
  private int collisions(boolean opens, boolean closes, long operation, long openBefore) {
    // Sets of the other row's variables, by how their spans lie to this position.
    long empty = Markers.empties(operation);
    long passing = openBefore & ~Markers.closed(operation);
    long goingOn = Markers.openAfter(openBefore, operation);
    if (opens && closes) {
      return broken(passing | empty, passing);
    }
    if (opens) {
      return broken(goingOn, passing | empty);
    }
    if (closes) {
      // A span that overlaps the cell covers one of its letters, and was seen there.
      return broken(0, passing | empty);
    }
    return broken(goingOn | empty, Markers.opened(operation) | Markers.closed(operation));
  }

  /**
   * What the rule makes of the variables that collide with the edited cell, and of those that cut
   * it, enclose it or are empty beside it.
   */
  private int broken(long colliding, long unequal) {
    return ((colliding & rule.never()) != 0 || (unequal & rule.unlessEqual()) != 0 ? COLLIDED : 0)
        | ((colliding & rule.unlessSameRow()) != 0 ? OWN_COLUMN : 0);
  }
}
