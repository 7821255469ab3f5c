package dev.aqlc.report;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the most frequent texts of a stream in bounded memory: a space-saving sketch that forgets
 * half of its counters at a time.
 *
 * <p>With room for two, "a a a b" is counted exactly. Then "c" makes it forget b, and raises the
 * floor to b's count, 1. As c might have been forgotten too, it has been seen 1 to 2 times.
 *
 * <p>Sound because a text without a counter has been seen at most {@code floor} times. After n
 * texts the floor is at most 2n / capacity. Costs O(log capacity) a text, amortised.
 */
final class FrequentTexts {
  /** A text that was seen between {@code least} and {@code most} times. */
  record Entry(String text, long least, long most) {}

  private final int capacity;
  private final Map<String, Entry> counters = new HashMap<>();
  private long floor;

  FrequentTexts(int capacity) {
    this.capacity = capacity;
  }

  void add(String text) {
    Entry known = counters.get(text);
    if (known != null) {
      counters.put(known.text(), new Entry(known.text(), known.least() + 1, known.most() + 1));
      return;
    }
    if (counters.size() == capacity) {
      forgetTheRarerHalf();
    }
    counters.put(text, new Entry(text, 1, floor + 1));
  }

  private void forgetTheRarerHalf() {
    floor =
        counters.values().stream().mapToLong(Entry::most).sorted().toArray()[(capacity - 1) / 2];
    counters.values().removeIf(entry -> entry.most() <= floor);
  }

  List<Entry> top(int count) {
    return counters.values().stream()
        .sorted(Comparator.comparingLong(Entry::least).reversed().thenComparing(Entry::text))
        .limit(count)
        .toList();
  }

  /** How many texts have a counter: all that were seen, while the floor is 0. */
  int size() {
    return counters.size();
  }

  long floor() {
    return floor;
  }
}
