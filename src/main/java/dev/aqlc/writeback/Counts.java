package dev.aqlc.writeback;

import dev.aqlc.corpus.Review;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What became of the cells of each statement or column. It is not thread-safe. */
public final class Counts {
  /** What can become of a cell. */
  enum Fate {
    CHANGED("changed"),
    SAME("already as wanted"),
    NULL("left for lack of a value"),
    MERGED("within another redaction"),
    UNCOVERED("uncovered and kept");

    final String heading;

    Fate(String heading) {
      this.heading = heading;
    }
  }

  private final Map<String, EnumMap<Fate, Long>> byRule = new LinkedHashMap<>();

  void add(String rule, Fate fate, long count) {
    byRule.computeIfAbsent(rule, any -> new EnumMap<>(Fate.class)).merge(fate, count, Long::sum);
  }

  void addAll(Counts other) {
    other.byRule.forEach((rule, counts) -> counts.forEach((fate, count) -> add(rule, fate, count)));
  }

  List<Review.Count> list() {
    return byRule.entrySet().stream()
        .map(
            rule -> {
              Map<String, Long> counts = new LinkedHashMap<>();
              rule.getValue().forEach((fate, count) -> counts.put(fate.heading, count));
              return new Review.Count(rule.getKey(), counts);
            })
        .toList();
  }
}
