package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.nfa.Markers;

/**
 * Looks for two rows that become one when the edited cell is emptied, given that no cell collides
 * with it.
 *
 * <p>With all matches of {@code (a?)}, "a" has the rows 0..0, 0..1 and 1..1. Emptying the second
 * turns both of the others into 0..0:
 *
 * <pre>
 * at   edited cell   first row       second row
 * 0    opens         opens, closes                   they differ, and both sets are remembered
 * 1    closes                        opens, closes   over the two ends together, they agree
 * </pre>
 *
 * <p>Right because emptying a cell joins its two ends and keeps all other positions apart. So two
 * rows merge just if their operations differ where it begins, have the same union over its two
 * ends, and are the same everywhere else.
 *
 * <p>Costs a tuple for each triple of states and, inside the cell, for each remembered pair of
 * sets.
 */
final class MergeSearch extends Search {
  // The phases.
  private static final int BEFORE = 0;
  private static final int INSIDE = 1;
  private static final int AFTER = 2;

  // The fields of a tuple.
  private static final int PHASE = 0;
  private static final int CELL = 1;
  private static final int FIRST = 2;
  private static final int SECOND = 3;

  /** While INSIDE: the number of the first row's operations where the cell begins. */
  private static final int FIRST_AT_BEGIN = 4;

  private static final int SECOND_AT_BEGIN = 5;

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
      visit(Part.BEFORE, NO_LETTER, new int[] {BEFORE, START, START, START, UNUSED, UNUSED});
    }
  }

  @Override
  boolean expand(int[] state) {
    int phase = state[PHASE];
    int cell = state[CELL];
    int firstAtBegin = state[FIRST_AT_BEGIN];
    int secondAtBegin = state[SECOND_AT_BEGIN];
    for (int i = 0; i < first.degree(state[FIRST]); i++) {
      for (int j = 0; j < second.degree(state[SECOND]); j++) {
        long firstHere = first.operation(state[FIRST], i);
        long secondHere = second.operation(state[SECOND], j);
        int a = first.reader(state[FIRST], i);
        int b = second.reader(state[SECOND], j);
        if (firstHere == secondHere
            && read(phase, cells.readerAfter(cell, 0), a, b, firstAtBegin, secondAtBegin)) {
          return true;
        }
        if (phase == BEFORE && firstHere != secondHere) {
          read(
              INSIDE,
              cells.readerAfter(cell, open),
              a,
              b,
              operations.number(firstHere),
              operations.number(secondHere));
        }
        if (phase == INSIDE
            && (operations.get(firstAtBegin) | firstHere)
                == (operations.get(secondAtBegin) | secondHere)
            && read(AFTER, cells.readerAfter(cell, close), a, b, UNUSED, UNUSED)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Takes three readers over each letter, or says that all accept after the edited cell. */
  private boolean read(int phase, int cell, int a, int b, int firstAtBegin, int secondAtBegin) {
    if (cell == DEAD) {
      return false;
    }
    Part part = phase == BEFORE ? Part.BEFORE : phase == INSIDE ? Part.OLD : Part.AFTER;
    for (int letter = 0; letter < letters; letter++) {
      int[] next = {
        phase,
        cells.next(cell, letter),
        first.next(a, letter),
        second.next(b, letter),
        firstAtBegin,
        secondAtBegin
      };
      if (next[CELL] != DEAD && next[FIRST] != DEAD && next[SECOND] != DEAD) {
        visit(part, letter, next);
      }
    }
    return phase == AFTER
        && cells.next(cell, end) != DEAD
        && first.next(a, end) != DEAD
        && second.next(b, end) != DEAD;
  }
}
