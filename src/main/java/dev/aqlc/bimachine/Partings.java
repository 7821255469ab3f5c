package dev.aqlc.bimachine;

import java.util.stream.IntStream;

/**
 * Where the two paths of a {@link WalkSearch} can be at different places after the value. Only a
 * lookbehind that sees the value does that, so most places need not be searched from. It may say
 * yes too often, which costs time and nothing else.
 */
final class Partings {
  private final Walks walks;
  private final Edges backward;

  /** For each position, the letters that can come just before it, as bits modulo 64. */
  private final long[] arriving;

  /** The same for the letters that an old value can end with, and a new one. */
  private final long lastOfOld;

  private final long lastOfNew;

  /** For each position: 0 until it is known, then 1 if paths can part just before it, else 2. */
  private final byte[] known;

  Partings(Walks walks, long lastOfOld, NewValues values) {
    this.lastOfOld = lastOfOld;
    this.walks = walks;
    backward = walks.placesBackward();
    int positions = 1 + IntStream.range(0, backward.nodes()).map(walks::position).max().orElse(0);
    arriving = new long[positions];
    known = new byte[positions];
    long last = 0;
    for (int place = 0; place < backward.nodes(); place++) {
      boolean isNew = arriving[walks.position(place)] == 0;
      for (int edge = backward.begin(place); isNew && edge < backward.end(place); edge++) {
        long bit = 1L << backward.letter(edge);
        arriving[walks.position(place)] |= bit;
        last |= values.next(NewValues.START, backward.letter(edge)) == NewValues.DEAD ? 0 : bit;
      }
    }
    lastOfNew = last;
  }

  /**
   * Whether the old and the new path can be at these places: after one letter, or after their
   * values.
   */
  boolean areApart(int old, int changed) {
    long first = arriving[walks.position(old)];
    long second = arriving[walks.position(changed)];
    return old != changed
        && ((first & second) != 0 || ((first & lastOfOld) != 0 && (second & lastOfNew) != 0));
  }

  /** Whether paths that are both at a place can have been apart one letter earlier. */
  boolean before(int place) {
    int position = walks.position(place);
    for (int i = backward.begin(place); known[position] == 0 && i < backward.end(place); i++) {
      for (int j = backward.begin(place); j < backward.end(place); j++) {
        if (backward.letter(i) == backward.letter(j)
            && areApart(backward.target(i), backward.target(j))) {
          known[position] = 1;
        }
      }
    }
    known[position] = known[position] == 0 ? 2 : known[position];
    return known[position] == 1;
  }
}
