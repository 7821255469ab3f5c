package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.nfa.Markers;

/**
 * Looks for two rows that become one when the edited cell is emptied, given that no cell collides
 * with it. They are the same but for empty cells, which one row has before the value and the other
 * after it. A state is the phase, the runs of the edited cell and the two rows, and the operations
 * that each row had where the value begins.
 */
final class MergeSearch extends Search {
  private static final int BEFORE = 0;
  private static final int INSIDE = 1;
  private static final int AFTER = 2;

  private final EvsetAutomaton cells;
  private final EvsetAutomaton first;
  private final EvsetAutomaton second;
  private final long open;
  private final long close;
  private final Numbering<Long> operations = new Numbering<>();

  MergeSearch(
      EvsetAutomaton cells,
      EvsetAutomaton first,
      EvsetAutomaton second,
      int variable,
      Algebra algebra) {
    super(algebra);
    this.cells = cells;
    this.first = first;
    this.second = second;
    open = Markers.open(variable);
    close = Markers.close(variable);
  }

  @Override
  void start() {
    if (!cells.isEmpty() && !first.isEmpty() && !second.isEmpty()) {
      visit(Part.BEFORE, NO_LETTER, new int[] {BEFORE, START, START, START, 0, 0});
    }
  }

  @Override
  boolean expand(int[] s) {
    for (int i = 0; i < first.degree(s[2]); i++) {
      for (int j = 0; j < second.degree(s[3]); j++) {
        long mine = first.operation(s[2], i);
        long theirs = second.operation(s[3], j);
        int a = first.reader(s[2], i);
        int b = second.reader(s[3], j);
        if (mine == theirs && read(s[0], cells.readerAfter(s[1], 0), a, b, s[4], s[5])) {
          return true;
        }
        if (s[0] == BEFORE && mine != theirs) {
          read(
              INSIDE,
              cells.readerAfter(s[1], open),
              a,
              b,
              operations.number(mine),
              operations.number(theirs));
        }
        if (s[0] == INSIDE
            && (operations.get(s[4]) | mine) == (operations.get(s[5]) | theirs)
            && read(AFTER, cells.readerAfter(s[1], close), a, b, 0, 0)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Takes three readers over each letter, or says that all accept after the edited cell. */
  private boolean read(int phase, int cell, int a, int b, int mine, int theirs) {
    if (cell == DEAD) {
      return false;
    }
    Part part = phase == BEFORE ? Part.BEFORE : phase == INSIDE ? Part.OLD : Part.AFTER;
    for (int letter = 0; letter < letters; letter++) {
      int[] next = {
        phase, cells.next(cell, letter), first.next(a, letter), second.next(b, letter), mine, theirs
      };
      if (next[1] != DEAD && next[2] != DEAD && next[3] != DEAD) {
        visit(part, letter, next);
      }
    }
    return phase == AFTER
        && cells.next(cell, end) != DEAD
        && first.next(a, end) != DEAD
        && second.next(b, end) != DEAD;
  }
}
