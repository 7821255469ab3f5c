package dev.aqlc.engine.match;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Caches results that depend on assertions. A table entry is a result (not negative), UNKNOWN, or a
 * small decision tree over the assertions that were asked about when results were worked out.
 *
 * <p>If working out a step asked {@code (?=ab)}, heard yes and gave 7, the entry becomes "if {@code
 * (?=ab)} then 7, else UNKNOWN". This is right as long as the work for one entry is deterministic,
 * so that the same answers always lead to the same next question.
 */
final class Choices {
  static final int UNKNOWN = -1;

  private static final class Choice {
    final Assertions.Test test;
    final int[] outcomes = {UNKNOWN, UNKNOWN};

    Choice(Assertions.Test test) {
      this.test = test;
    }
  }

  private final List<Choice> choices = new ArrayList<>();
  private final Map<Assertions.Test, Boolean> asked = new LinkedHashMap<>();

  /**
   * Turns the index of a choice into its entry, and back: 0, 1, 2 are the entries below UNKNOWN.
   */
  private static int flip(int indexOrEntry) {
    return UNKNOWN - 1 - indexOrEntry;
  }

  int size() {
    return choices.size();
  }

  /** The result that an entry gives at a position, or UNKNOWN. */
  int resolve(int entry, Subject subject, int at) {
    int result = entry;
    while (result < UNKNOWN) {
      Choice choice = choices.get(flip(result));
      result = choice.outcomes[choice.test.holds(subject, at) ? 1 : 0];
    }
    return result;
  }

  /** Decides an assertion, and notes that the result being worked out depends on it. */
  boolean ask(Assertions.Test test, Subject subject, int at) {
    return asked.computeIfAbsent(test, key -> test.holds(subject, at));
  }

  /** Files a result under the answers that led to it, and gives the entry to store. */
  int record(int entry, int result) {
    int[] root = {entry};
    int[] holder = root;
    int index = 0;
    for (Map.Entry<Assertions.Test, Boolean> answer : asked.entrySet()) {
      if (holder[index] == UNKNOWN) {
        holder[index] = flip(choices.size());
        choices.add(new Choice(answer.getKey()));
      }
      holder = choices.get(flip(holder[index])).outcomes;
      index = answer.getValue() ? 1 : 0;
    }
    holder[index] = result;
    asked.clear();
    return root[0];
  }
}
