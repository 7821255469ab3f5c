package dev.aqlc.engine.match;

import dev.aqlc.nfa.Alphabet;
import java.util.Arrays;

/** The letter of each UTF-16 unit, in a table that grows with the characters that have been met. */
final class Letters {
  /** A letter after the end's, for a unit that has not been met, or that is half of a pair. */
  final int unknown;

  private final Alphabet alphabet;

  /** Its length is a power of two, so an OR of characters is below it just if each is. */
  char[] table = new char[256];

  Letters(Alphabet alphabet) {
    this.alphabet = alphabet;
    unknown = alphabet.end() + 1;
    for (int c = 0; c < table.length; c++) {
      table[c] = (char) alphabet.letterOf(c);
    }
  }

  /** For a unit that is no surrogate. */
  int of(char c) {
    if (c >= table.length) {
      int known = table.length;
      table = Arrays.copyOf(table, 2 * Integer.highestOneBit(c));
      Arrays.fill(table, known, table.length, (char) unknown);
    }
    if (table[c] == unknown) {
      table[c] = (char) alphabet.letterOf(c);
    }
    return table[c];
  }
}
