package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;

/**
 * Looks for a row that one document has and the other, which differs by an edit, lacks.
 *
 * <p>The <em>leader</em> is a run for the row on the document that has it: the old one for a lost
 * row, the new one for a gained row. The <em>followers</em> are the runs, on the other document, of
 * the rows that correspond to it. The goal is that the leader accepts and no follower does. Before
 * the edit all are one run. Then the leader reads its value and the followers theirs, and after
 * that they read the same text again; once a follower meets the leader, the branch ends.
 */
final class RowSearch extends Search {
  private static final int BEFORE = 0;
  private static final int LEADER_READS = 1;
  private static final int FOLLOWERS_READ = 2;
  private static final int AFTER = 3;

  /**
   * In place of the leader's operations at the value's beginning: it has had some inside the value.
   */
  private static final int CUT = -1;

  private static final int NOBODY = -1;

  /** The edited cell in the old document, and the domain as one span over a whole text. */
  private final EvsetAutomaton cells;

  private final EvsetAutomaton values;
  private final EvsetAutomaton rows;
  private final boolean lost;
  private final long open;
  private final long close;
  private final Numbering<Long> operations = new Numbering<>();

  /**
   * Lists of followers, as (state or reader, operations due at the value's end, rest of the list).
   */
  private final TupleNumbering followers = new TupleNumbering();

  /**
   * Phase, the edited cell's run, the leader, the followers, and two fields that depend on the
   * phase.
   */
  private final int[] next = new int[6];

  RowSearch(
      EvsetAutomaton cells,
      EvsetAutomaton values,
      EvsetAutomaton rows,
      int variable,
      boolean lost,
      Algebra algebra) {
    super(algebra);
    this.cells = cells;
    this.values = values;
    this.rows = rows;
    this.lost = lost;
    open = Markers.open(variable);
    close = Markers.close(variable);
    operations.number(0L);
  }

  @Override
  void start() {
    if (!cells.isEmpty() && !values.isEmpty() && !rows.isEmpty()) {
      go(Part.BEFORE, NO_LETTER, BEFORE, START, START, 0, 0, 0);
    }
  }

  @Override
  boolean expand(int[] s) {
    switch (s[0]) {
      case BEFORE -> before(s[1], s[2]);
      case LEADER_READS -> leaderReads(s[1], s[2], s[3], s[4], s[5]);
      case FOLLOWERS_READ -> followersRead(s[1], s[2], s[3], s[4]);
      default -> {
        return after(s[1], s[2], s[3]);
      }
    }
    return false;
  }

  private void before(int cell, int row) {
    boolean editable =
        cells.readerAfter(cell, open) != DEAD || cells.readerAfter(cell, open | close) != DEAD;
    int side = lost ? cell : START;
    int skipping = cells.readerAfter(cell, 0);
    for (int i = 0; i < rows.degree(row); i++) {
      int reader = rows.reader(row, i);
      for (int letter = 0; skipping != DEAD && letter < letters; letter++) {
        go(
            Part.BEFORE,
            letter,
            BEFORE,
            cells.next(skipping, letter),
            rows.next(reader, letter),
            0,
            0,
            0);
      }
      if (editable) {
        int first = operations.number(rows.operation(row, i));
        leaderSteps(cell, reader, row, first, leaderSide().readerAfter(side, open));
        leaderEnds(cell, reader, row, first, 0, true, leaderSide().readerAfter(side, open | close));
      }
    }
  }

  /**
   * {@code base} is the row's state where the value begins, and {@code side} that of the run over
   * the value.
   */
  private void leaderReads(int cell, int leader, int base, int first, int side) {
    for (int i = 0; i < rows.degree(leader); i++) {
      long operation = rows.operation(leader, i);
      leaderSteps(
          cell,
          rows.reader(leader, i),
          base,
          operation == 0 ? first : CUT,
          leaderSide().readerAfter(side, 0));
      leaderEnds(
          cell,
          rows.reader(leader, i),
          base,
          first,
          operation,
          false,
          leaderSide().readerAfter(side, close));
    }
  }

  private void leaderSteps(int cell, int leader, int base, int first, int side) {
    for (int letter = 0; side != DEAD && letter < letters; letter++) {
      int target = leaderSide().next(side, letter);
      if (target != DEAD) {
        go(
            lost ? Part.OLD : Part.NEW,
            letter,
            LEADER_READS,
            lost ? 0 : cell,
            rows.next(leader, letter),
            base,
            first,
            target);
      }
    }
  }

  /** Starts the followers' value, which is empty or not. From here on, the leader is a reader. */
  private void leaderEnds(
      int waitingCell, int leader, int base, int first, long last, boolean empty, int side) {
    if (side == DEAD || (lost && !shareLetter(side, leader))) {
      return;
    }
    int cell = lost ? side : 0;
    int start = lost ? START : waitingCell;
    long begin = first == CUT ? 0 : operations.get(first);
    if (!empty) {
      boolean corresponds = first != CUT && (lost || stayingBefore(begin | last) == begin);
      followersEnd(
          cell,
          leader,
          corresponds ? add(rows.readerAfter(base, begin | last), 0, NOBODY) : NOBODY,
          followerSide().readerAfter(start, open | close));
    }
    int list =
        empty
            ? spread(base, begin)
            : first == CUT ? NOBODY : add(rows.readerAfter(base, begin), last, NOBODY);
    followerSteps(cell, leader, list, followerSide().readerAfter(start, open));
  }

  /** If the edited row and the leader cannot read on together, no new value needs to be tried. */
  private boolean shareLetter(int cell, int leader) {
    for (int letter = 0; letter <= end; letter++) {
      if (cells.next(cell, letter) != DEAD && rows.next(leader, letter) != DEAD) {
        return true;
      }
    }
    return false;
  }

  /** Of the operations at an empty cell, those that stay before a value written into it. */
  private static long stayingBefore(long operation) {
    long empty = Markers.empties(operation);
    return (operation & Markers.CLOSES & ~(empty << 1)) | empty;
  }

  /**
   * The followers where the leader's value is empty. An empty cell of the new text may have been on
   * either side of the old value.
   */
  private int spread(int base, long operation) {
    if (lost) {
      return add(
          rows.readerAfter(base, stayingBefore(operation)),
          operation & ~stayingBefore(operation),
          NOBODY);
    }
    long free = Markers.empties(operation) * 3;
    int list = NOBODY;
    for (int i = 0; i < rows.degree(base); i++) {
      long before = rows.operation(base, i);
      if ((before & ~free) == (stayingBefore(operation) & ~free)) {
        list = add(rows.reader(base, i), operation & ~before, list);
      }
    }
    return list;
  }

  private void followersRead(int cell, int leader, int list, int side) {
    followerSteps(cell, leader, operate(list, 0, false), followerSide().readerAfter(side, 0));
    followersEnd(cell, leader, operate(list, 0, true), followerSide().readerAfter(side, close));
  }

  private void followerSteps(int cell, int leader, int list, int side) {
    for (int letter = 0; side != DEAD && letter < letters; letter++) {
      int target = followerSide().next(side, letter);
      if (target != DEAD) {
        go(
            lost ? Part.NEW : Part.OLD,
            letter,
            FOLLOWERS_READ,
            cell,
            leader,
            read(list, letter),
            target,
            0);
      }
    }
  }

  private void followersEnd(int cell, int leader, int list, int side) {
    if (side != DEAD && !includes(list, leader)) {
      go(Part.AFTER, NO_LETTER, AFTER, lost ? cell : side, leader, list, 0, 0);
    }
  }

  /** Here every run is at a reader. */
  private boolean after(int cell, int leader, int list) {
    if (cells.next(cell, end) != DEAD
        && rows.next(leader, end) != DEAD
        && read(list, end) == NOBODY) {
      return true;
    }
    for (int letter = 0; letter < letters; letter++) {
      int nextCell = cells.readerAfter(cells.next(cell, letter), 0);
      int state = rows.next(leader, letter);
      int stepped = nextCell == DEAD || state == DEAD ? NOBODY : read(list, letter);
      for (int i = 0; nextCell != DEAD && state != DEAD && i < rows.degree(state); i++) {
        int operated = operate(stepped, rows.operation(state, i), false);
        if (!includes(operated, rows.reader(state, i))) {
          go(Part.AFTER, letter, AFTER, nextCell, rows.reader(state, i), operated, 0, 0);
        }
      }
    }
    return false;
  }

  private EvsetAutomaton leaderSide() {
    return lost ? cells : values;
  }

  private EvsetAutomaton followerSide() {
    return lost ? values : cells;
  }

  private int add(int state, long due, int rest) {
    return state == DEAD
        ? rest
        : followers.intern(state, due == 0 ? 0 : operations.number(due), rest);
  }

  private int read(int list, int letter) {
    if (list == NOBODY) {
      return NOBODY;
    }
    int state = rows.next(followers.get(list, 0), letter);
    int rest = read(followers.get(list, 2), letter);
    return state == DEAD ? rest : followers.intern(state, followers.get(list, 1), rest);
  }

  /**
   * Takes each follower over a set of operations or, at the end of the value, over those that it
   * has due.
   */
  private int operate(int list, long operation, boolean atEnd) {
    if (list == NOBODY) {
      return NOBODY;
    }
    long due = operations.get(followers.get(list, 1));
    return add(
        rows.readerAfter(followers.get(list, 0), atEnd ? due : operation),
        atEnd ? 0 : due,
        operate(followers.get(list, 2), operation, atEnd));
  }

  private boolean includes(int list, int reader) {
    return list != NOBODY
        && (followers.get(list, 0) == reader || includes(followers.get(list, 2), reader));
  }

  private void go(
      Part part, int letter, int phase, int cell, int leader, int list, int fifth, int sixth) {
    if (cell != DEAD && leader != DEAD) {
      next[0] = phase;
      next[1] = cell;
      next[2] = leader;
      next[3] = list;
      next[4] = fifth;
      next[5] = sixth;
      visit(part, letter, next);
    }
  }
}
