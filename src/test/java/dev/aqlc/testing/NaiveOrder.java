package dev.aqlc.testing;

import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The operators that go through rows in order, written from docs/language.md. */
final class NaiveOrder {
  static final Comparator<Object> CELLS =
      Comparator.nullsFirst(
          Comparator.comparing(
              cell ->
                  cell instanceof Span s
                      ? String.format("%09d%09d", s.begin(), s.end())
                      : cell.toString()));
  static final Comparator<List<Object>> ROWS =
      (a, b) -> Arrays.compare(a.toArray(), b.toArray(), CELLS);

  private NaiveOrder() {}

  /** Tries every run of consecutive spans. */
  static Set<List<Object>> blocks(
      Set<List<Object>> rows, int min, int max, int separation, boolean inTokens, String text) {
    List<Span> spans =
        Bag.stream(rows)
            .map(row -> (Span) row.get(0))
            .filter(Objects::nonNull)
            .sorted(Span.ORDER)
            .toList();
    Set<List<Object>> blocks = new Bag();
    for (int from = 0; from < spans.size(); from++) {
      for (int to = from + min; to <= spans.size() && to - from <= max; to++) {
        List<Span> run = spans.subList(from, to);
        boolean close =
            IntStream.range(1, run.size())
                .allMatch(
                    i -> {
                      int end = cover(run.subList(0, i)).end();
                      int begin = run.get(i).begin();
                      return begin <= end
                          || (inTokens
                                  ? Naive.tokens(text.substring(end, begin)).size()
                                  : begin - end)
                              <= separation;
                    });
        if (close) {
          blocks.add(List.of(cover(run)));
        }
      }
    }
    return blocks;
  }

  private static Span cover(List<Span> run) {
    return new Span(run.get(0).begin(), run.stream().mapToInt(Span::end).max().orElseThrow());
  }

  /** The pieces of one target, whose points are distinct and in order. */
  static Stream<Span> split(Span target, List<Span> points, boolean left, boolean right) {
    List<int[]> pieces = new ArrayList<>();
    for (int i = 0; i <= points.size(); i++) {
      Span before = i == 0 ? null : points.get(i - 1);
      Span after = i == points.size() ? null : points.get(i);
      boolean kept;
      if (before == null) {
        kept = after == null || right || after.begin() > target.begin();
      } else if (after == null) {
        kept = left || (before.end() < target.end() && before.begin() > target.begin());
        if (i == 1 && !right && before.begin() <= target.begin() && before.end() < target.end()) {
          pieces.add(new int[] {before.end(), target.end()});
        }
      } else {
        kept = !Naive.overlaps(before, after);
      }
      if (kept) {
        pieces.add(
            new int[] {
              before == null ? target.begin() : left ? before.begin() : before.end(),
              after == null ? target.end() : right ? after.end() : after.begin()
            });
      }
    }
    return pieces.stream()
        .filter(piece -> piece[0] <= piece[1])
        .map(piece -> new Span(piece[0], piece[1]));
  }

  /** Null for the policies that {@link Naive} has. */
  static Set<List<Object>> consolidate(Set<List<Object>> rows, String policy) {
    List<List<Object>> all = Bag.stream(rows).sorted(ROWS).toList();
    if (policy.startsWith("Retain")) {
      return all.isEmpty()
          ? Set.of()
          : Set.of(all.get(policy.equals("RetainFirst") ? 0 : all.size() - 1));
    }
    return !policy.equals("OverlapOrdered")
        ? null
        : IntStream.range(0, all.size())
            .filter(
                i ->
                    !(all.get(i).get(0) instanceof Span mine)
                        ? i == 0
                        : IntStream.range(0, all.size())
                            .noneMatch(
                                j ->
                                    j != i
                                        && all.get(j).get(0) instanceof Span other
                                        && other.begin() <= mine.begin()
                                        && other.end() >= mine.begin()))
            .mapToObj(all::get)
            .collect(Collectors.toSet());
  }
}
