package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.nfa.Markers;

/**
 * Runs the edited row and any row side by side on one document, looking for a cell that collides
 * with the edited one. Every collision shows at a single position, so the state is just the two
 * runs' states and what has been seen.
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
    static Rule anyOtherCell(int variable) {
      return new Rule(Markers.OPENS & ~Markers.open(variable), Markers.open(variable), 0);
    }
  }

  private static final int COLLIDED = 1;
  private static final int OWN_COLUMN = 2;
  private static final int ROWS_DIFFER = 4;

  private final EvsetAutomaton edited;
  private final EvsetAutomaton others;
  private final long open;
  private final Rule rule;
  private final long[] openInOther;
  private final int[] next = new int[4];

  CollisionSearch(
      EvsetAutomaton edited, EvsetAutomaton others, int variable, Rule rule, Algebra algebra) {
    super(algebra);
    this.edited = edited;
    this.others = others;
    this.open = Markers.open(variable);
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
    for (int i = 0; i < edited.degree(state[0]); i++) {
      long mine = edited.operation(state[0], i);
      boolean opens = (mine & open) != 0;
      boolean closes = (mine & open << 1) != 0;
      Part part = closes ? Part.AFTER : opens ? Part.OLD : Part.values()[state[3]];
      for (int j = 0; j < others.degree(state[1]); j++) {
        long theirs = others.operation(state[1], j);
        int seen = state[2] | (mine != theirs ? ROWS_DIFFER : 0);
        if (opens || state[3] == Part.OLD.ordinal()) {
          seen |= collisions(opens, closes, theirs, openInOther[state[1]]);
        }
        seen = (seen & COLLIDED) != 0 || seen == (OWN_COLUMN | ROWS_DIFFER) ? COLLIDED : seen;
        if (part == Part.AFTER && (seen & (COLLIDED | OWN_COLUMN)) == 0) {
          continue;
        }
        int first = edited.reader(state[0], i);
        int second = others.reader(state[1], j);
        if (seen == COLLIDED
            && part == Part.AFTER
            && edited.next(first, end) != DEAD
            && others.next(second, end) != DEAD) {
          return true;
        }
        for (int letter = 0; letter < letters; letter++) {
          next[0] = edited.next(first, letter);
          next[1] = others.next(second, letter);
          next[2] = seen;
          next[3] = part.ordinal();
          if (next[0] != DEAD && next[1] != DEAD) {
            visit(part, letter, next);
          }
        }
      }
    }
    return false;
  }

  /** What one position from the edited cell's beginning to its end shows. */
  private int collisions(boolean opens, boolean closes, long operation, long openBefore) {
    long closing = (operation >> 1) & Markers.OPENS;
    long empty = Markers.empties(operation);
    long passing = openBefore & ~closing;
    long openAfter = (openBefore | operation) & ~closing & Markers.OPENS;
    long colliding =
        opens && closes ? passing | empty : closes ? 0 : opens ? openAfter : openAfter | empty;
    long unequal =
        opens && closes
            ? passing
            : opens || closes ? passing | empty : closing | (operation & Markers.OPENS);
    return ((colliding & rule.never()) != 0 || (unequal & rule.unlessEqual()) != 0 ? COLLIDED : 0)
        | ((colliding & rule.unlessSameRow()) != 0 ? OWN_COLUMN : 0);
  }
}
