package dev.aqlc.stability.search;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.collect.TupleNumbering;

/**
 * Lists of the followers of a {@link RowSearch}. Equal lists have one number, so a list fits in a
 * field of a tuple. A follower that dies drops out of its list.
 */
final class Followers {
  /** The empty list. */
  static final int NOBODY = -1;

  /** The fields of a list, of which the first is its head's state or reader. */
  private static final int RUN = 0;

  /** The number of the operations that the head has to do at the end of the value. */
  private static final int DUE = 1;

  private static final int REST = 2;

  private static final int NOTHING_DUE = 0;

  private final EvsetAutomaton rows;
  private final TupleNumbering lists = new TupleNumbering();
  private final Numbering<Long> operations = new Numbering<>();

  Followers(EvsetAutomaton rows) {
    this.rows = rows;
    operations.number(0L); // The first number is NOTHING_DUE.
  }

  int add(int run, long due, int rest) {
    return link(run, due == 0 ? NOTHING_DUE : operations.number(due), rest);
  }

  /** Takes each follower over a letter. After the end of the text, those that accept are left. */
  int read(int list, int letter) {
    return list == NOBODY
        ? NOBODY
        : link(
            rows.next(lists.get(list, RUN), letter),
            lists.get(list, DUE),
            read(lists.get(list, REST), letter));
  }

  /** Takes each follower over a set of operations. */
  int operate(int list, long operation) {
    return list == NOBODY
        ? NOBODY
        : link(
            rows.readerAfter(lists.get(list, RUN), operation),
            lists.get(list, DUE),
            operate(lists.get(list, REST), operation));
  }

  /** Takes each follower over the operations that it has due. */
  int operateDue(int list) {
    return list == NOBODY
        ? NOBODY
        : link(
            rows.readerAfter(lists.get(list, RUN), operations.get(lists.get(list, DUE))),
            NOTHING_DUE,
            operateDue(lists.get(list, REST)));
  }

  boolean includes(int list, int run) {
    return list != NOBODY && (lists.get(list, RUN) == run || includes(lists.get(list, REST), run));
  }

  private int link(int run, int due, int rest) {
    return run == DEAD ? rest : lists.intern(run, due, rest);
  }
}
