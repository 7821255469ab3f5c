package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;
import static dev.aqlc.stability.search.Followers.NOBODY;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.nfa.Markers;

/**
 * Looks for a row that an edit loses or gains, given that no cell collides with the edited one.
 *
 * <p>With {@code (?<!b)([ab])}, "aa" has the rows 0..1 and 1..2. Writing "b" into the first gives
 * "ba", which has lost the second. The <em>leader</em> is the run of that row on the document that
 * has it. Its <em>follower</em> is the run of the corresponding row on the other document:
 *
 * <pre>
 * phase            reads     edited cell     leader            follower
 * BEFORE           ""                                          is the leader's own run
 * LEADER_READS     old "a"   opens, closes   skips it, opens   waits
 * FOLLOWERS_READ   new "b"   waits           waits             skips it, cannot open: dies
 * AFTER            "a"       accepts         closes, accepts
 * </pre>
 *
 * <p>The goal is that the edited cell and the leader accept and no follower does. Beside each value
 * goes a <em>value run</em>: that of the edited cell for the old value, and of the domain for the
 * new. For a gained row the documents change places, so the leader reads the new value. It can then
 * have no follower, if one of its cells begins or ends inside that value; or several, if the value
 * is empty.
 *
 * <p>Right because the followers are always the runs of all the rows that correspond to the
 * leader's, and the automaton is deterministic: a row is missing just if its one run rejects. For
 * the same reason a follower that meets the leader after the edit shares its fate, and the branch
 * ends.
 *
 * <p>With n states for the rows, c for the edited cell and d for the domain, a lost row costs on
 * the order of c * d * n * n tuples at worst.
 */
final class RowSearch extends Search {
  // The phases.
  private static final int BEFORE = 0;
  private static final int LEADER_READS = 1;
  private static final int FOLLOWERS_READ = 2;
  private static final int AFTER = 3;

  // The fields of a tuple. A run that has read its whole value is at a reader, not at a state.
  private static final int PHASE = 0;

  /** The run of the edited cell, except while that is the value run. */
  private static final int CELL = 1;

  private static final int LEADER = 2;

  /** Their list or, in LEADER_READS, the state where they all wait. */
  private static final int FOLLOWERS = 3;

  private static final int VALUE_RUN = 4;

  /** In LEADER_READS: the number of the leader's operations where the value begins, or CUT. */
  private static final int AT_BEGIN = 5;

  /** The leader has had an operation inside the value, so that no row corresponds to it. */
  private static final int CUT = -1;

  /** The edited cell in the old document. */
  private final EvsetAutomaton cells;

  /** The domain, as one span over a whole text. */
  private final EvsetAutomaton values;

  private final EvsetAutomaton rows;

  /** Whether it looks for a lost row, or for a gained one. */
  private final boolean lost;

  private final long open;
  private final long close;

  /** Whether the row of the edited cell may be lost. */
  private boolean sparesOwnRow;

  private final Numbering<Long> operations = new Numbering<>();
  private final Followers followers;
  private final int[] next = new int[AT_BEGIN + 1];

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
    followers = new Followers(rows);
  }

  /** For a search of lost rows among those of the edited cell's own view. */
  RowSearch sparingOwnRow(boolean spares) {
    sparesOwnRow = spares;
    return this;
  }

  @Override
  void start() {
    if (!cells.isEmpty() && !values.isEmpty() && !rows.isEmpty()) {
      goBefore(NO_LETTER, START, START);
    }
  }

  @Override
  boolean expand(int[] state) {
    int cell = state[CELL];
    int leader = state[LEADER];
    switch (state[PHASE]) {
      case BEFORE -> before(cell, leader);
      case LEADER_READS ->
          leaderReads(cell, leader, state[FOLLOWERS], state[VALUE_RUN], state[AT_BEGIN]);
      case FOLLOWERS_READ -> followersRead(cell, leader, state[FOLLOWERS], state[VALUE_RUN]);
      case AFTER -> {
        return after(cell, leader, state[FOLLOWERS]);
      }
      default -> throw new AssertionError(state[PHASE]);
    }
    return false;
  }

  private void before(int cell, int row) {
    boolean editable =
        cells.readerAfter(cell, open) != DEAD || cells.readerAfter(cell, open | close) != DEAD;
    int valueRun = lost ? cell : START;
    int skipping = cells.readerAfter(cell, 0);
    for (int i = 0; i < rows.degree(row); i++) {
      int leader = rows.reader(row, i);
      for (int letter = 0; skipping != DEAD && letter < letters; letter++) {
        goBefore(letter, cells.next(skipping, letter), rows.next(leader, letter));
      }
      if (editable) {
        int atBegin = operations.number(rows.operation(row, i));
        // No cell collides, so a row that begins a cell of this column here, as empty as the edited
        // one, has that very cell.
        long own = sparesOwnRow ? rows.operation(row, i) & (open | close) : 0;
        leaderSteps(
            cell,
            leader,
            row,
            own == open ? DEAD : leaderValues().readerAfter(valueRun, open),
            atBegin);
        int emptyValue =
            own == (open | close) ? DEAD : leaderValues().readerAfter(valueRun, open | close);
        leaderEnds(cell, leader, row, emptyValue, atBegin, 0, /* empty= */ true);
      }
    }
  }

  private void leaderReads(int cell, int leader, int waiting, int valueRun, int atBegin) {
    int goingOn = leaderValues().readerAfter(valueRun, 0);
    int ending = leaderValues().readerAfter(valueRun, close);
    for (int i = 0; i < rows.degree(leader); i++) {
      long operation = rows.operation(leader, i);
      int reader = rows.reader(leader, i);
      leaderSteps(cell, reader, waiting, goingOn, operation == 0 ? atBegin : CUT);
      leaderEnds(cell, reader, waiting, ending, atBegin, operation, /* empty= */ false);
    }
  }

  private void leaderSteps(int cell, int leader, int waiting, int valueRun, int atBegin) {
    for (int letter = 0; valueRun != DEAD && letter < letters; letter++) {
      int target = leaderValues().next(valueRun, letter);
      if (target != DEAD) {
        go(
            lost ? Part.OLD : Part.NEW,
            letter,
            LEADER_READS,
            lost ? UNUSED : cell,
            rows.next(leader, letter),
            waiting,
            target,
            atBegin);
      }
    }
  }

  /**
   * Ends the leader's value, and starts the followers' both as an empty one and as a longer one.
   * Two empty values would be no edit.
   *
   * @param atEnd the leader's operations at the end of its value
   * @param empty whether that value is empty, in which case {@code atBegin} has them all
   */
  private void leaderEnds(
      int waitingCell,
      int leader,
      int waiting,
      int valueRun,
      int atBegin,
      long atEnd,
      boolean empty) {
    if (valueRun == DEAD || (lost && !shareLetter(valueRun, leader))) {
      return;
    }
    int cell = lost ? valueRun : UNUSED;
    int start = lost ? START : waitingCell;
    long begin = atBegin == CUT ? 0 : operations.get(atBegin);
    if (!empty) {
      // Both ends fall on one position. If that is the old text, filling it has to part them again.
      boolean corresponds = atBegin != CUT && (lost || stayingBefore(begin | atEnd) == begin);
      followersEnd(
          cell,
          leader,
          corresponds ? followers.add(rows.readerAfter(waiting, begin | atEnd), 0, NOBODY) : NOBODY,
          followerValues().readerAfter(start, open | close));
    }
    int list =
        empty
            ? spread(waiting, begin)
            : atBegin == CUT
                ? NOBODY
                : followers.add(rows.readerAfter(waiting, begin), atEnd, NOBODY);
    followerSteps(cell, leader, list, followerValues().readerAfter(start, open));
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

  /**
   * Of the operations at an empty cell, those that stay before a value written into it: the ends of
   * the cells that began earlier, and the beginning of an empty one. That is the edited cell, as
   * any other would collide with it, and so it grows around the value.
   */
  private static long stayingBefore(long operation) {
    long endsOfEarlierCells = operation & Markers.CLOSES & ~Markers.pairs(operation);
    return endsOfEarlierCells | Markers.empties(operation);
  }

  /**
   * The followers where the leader's value is empty and theirs is not, so that its one set of
   * operations is spread over two positions. An old row has one image. But an empty cell of the new
   * text may have been before the old value, around it or after it.
   */
  private int spread(int waiting, long operation) {
    long staying = stayingBefore(operation);
    if (lost) {
      return followers.add(rows.readerAfter(waiting, staying), operation & ~staying, NOBODY);
    }
    long onEitherSide = Markers.pairs(operation);
    int list = NOBODY;
    for (int i = 0; i < rows.degree(waiting); i++) {
      long before = rows.operation(waiting, i);
      if ((before & ~onEitherSide) == (staying & ~onEitherSide)) {
        list = followers.add(rows.reader(waiting, i), operation & ~before, list);
      }
    }
    return list;
  }

  private void followersRead(int cell, int leader, int list, int valueRun) {
    followerSteps(
        cell, leader, followers.operate(list, 0), followerValues().readerAfter(valueRun, 0));
    followersEnd(
        cell, leader, followers.operateDue(list), followerValues().readerAfter(valueRun, close));
  }

  private void followerSteps(int cell, int leader, int list, int valueRun) {
    for (int letter = 0; valueRun != DEAD && letter < letters; letter++) {
      int target = followerValues().next(valueRun, letter);
      if (target != DEAD) {
        go(
            lost ? Part.NEW : Part.OLD,
            letter,
            FOLLOWERS_READ,
            cell,
            leader,
            followers.read(list, letter),
            target,
            UNUSED);
      }
    }
  }

  private void followersEnd(int cell, int leader, int list, int valueRun) {
    if (valueRun != DEAD) {
      goAfter(NO_LETTER, lost ? cell : valueRun, leader, list);
    }
  }

  /** Here every run is at a reader. Says whether the text can end here as a goal. */
  private boolean after(int cell, int leader, int list) {
    if (cells.next(cell, end) != DEAD
        && rows.next(leader, end) != DEAD
        && followers.read(list, end) == NOBODY) {
      return true;
    }
    for (int letter = 0; letter < letters; letter++) {
      int nextCell = cells.readerAfter(cells.next(cell, letter), 0);
      int state = rows.next(leader, letter);
      if (nextCell == DEAD || state == DEAD) {
        continue;
      }
      int stepped = followers.read(list, letter);
      for (int i = 0; i < rows.degree(state); i++) {
        goAfter(
            letter,
            nextCell,
            rows.reader(state, i),
            followers.operate(stepped, rows.operation(state, i)));
      }
    }
    return false;
  }

  /** The automaton of the value run beside the leader. */
  private EvsetAutomaton leaderValues() {
    return lost ? cells : values;
  }

  private EvsetAutomaton followerValues() {
    return lost ? values : cells;
  }

  private void goBefore(int letter, int cell, int row) {
    go(Part.BEFORE, letter, BEFORE, cell, row, UNUSED, UNUSED, UNUSED);
  }

  private void goAfter(int letter, int cell, int leader, int list) {
    if (!followers.includes(list, leader)) {
      go(Part.AFTER, letter, AFTER, cell, leader, list, UNUSED, UNUSED);
    }
  }

  private void go(
      Part part,
      int letter,
      int phase,
      int cell,
      int leader,
      int following,
      int valueRun,
      int atBegin) {
    if (cell != DEAD && leader != DEAD) {
      next[PHASE] = phase;
      next[CELL] = cell;
      next[LEADER] = leader;
      next[FOLLOWERS] = following;
      next[VALUE_RUN] = valueRun;
      next[AT_BEGIN] = atBegin;
      visit(part, letter, next);
    }
  }
}
