package dev.aqlc.engine.match;

import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows of character classes of which every match holds one, with bounds on what a match has around
 * it. {@code \bID-?\d{4}} has the rows "I D - \d \d \d \d" and "I D \d \d \d \d", with nothing
 * before them.
 *
 * @param before the text of a match before the row
 * @param after the text of a match from the row's first character on
 */
record Factors(List<List<CharSet>> rows, Required.Reach before, Required.Reach after) {
  static final int MAX_LENGTH = 24;
  private static final int MAX_ROWS = 12;
  private static final int MAX_STARTS = 40;

  /** How matches of a part of a regex begin. If it {@code isWhole}, the match ends there. */
  private record Start(List<CharSet> row, boolean isWhole) {}

  /** Those that are cheapest to search for, of a regex without captures; or null if it has none. */
  static @Nullable Factors of(Regex regex) {
    List<Regex> parts =
        Shapes.sequence(regex).stream().filter(part -> !(part instanceof Regex.Assertion)).toList();
    Factors best = null;
    double least = Double.MAX_VALUE;
    for (int i = 0; i < Math.min(parts.size(), MAX_STARTS); i++) {
      Regex rest = new Regex.Concat(parts.subList(i, parts.size()), regex.range());
      Factors own =
          new Factors(
              starts(rest).stream().map(Start::row).toList(),
              Required.Reach.NOTHING,
              Required.Reach.NOTHING);
      for (Factors candidate : Arrays.asList(own, inside(parts.get(i)))) {
        double cost = candidate == null ? least : Sampler.cost(candidate.rows);
        if (candidate != null && cost < least) {
          least = cost;
          best =
              new Factors(
                  candidate.rows,
                  Required.Reach.of(new Regex.Concat(parts.subList(0, i), regex.range()))
                      .then(candidate.before),
                  Required.Reach.of(rest));
        }
      }
    }
    return best;
  }

  /** Those further inside one part. The caller works out what comes after them. */
  private static @Nullable Factors inside(Regex part) {
    if (part instanceof Regex.Repeat repeat) {
      return repeat.min() > 0 && !(repeat.body() instanceof Regex.Chars) ? of(repeat.body()) : null;
    }
    if (!(part instanceof Regex.Alternation choice) || choice.branches().size() > MAX_ROWS) {
      return null;
    }
    List<List<CharSet>> rows = new ArrayList<>();
    Required.Reach before = Required.Reach.NOTHING;
    for (Regex branch : choice.branches()) {
      Factors factors = of(branch);
      if (factors == null) {
        return null;
      }
      rows.addAll(factors.rows);
      before = before.or(factors.before);
    }
    return new Factors(rows, before, Required.Reach.NOTHING);
  }

  /** A class that reaches beyond the BMP ends a row, since its characters differ in length. */
  private static List<Start> starts(Regex regex) {
    List<Start> all =
        switch (regex.kind()) {
          case CHARS -> {
            CharSet set = ((Regex.Chars) regex).set();
            yield List.of(
                set.minus(CharSet.BMP).isEmpty()
                    ? new Start(List.of(set), true)
                    : new Start(List.of(), false));
          }
          case ASSERTION -> List.of(new Start(List.of(), true));
          case ALTERNATION ->
              regex.children().stream().flatMap(branch -> starts(branch).stream()).toList();
          case CONCAT, CAPTURE -> {
            List<Start> head = List.of(new Start(List.of(), true));
            for (int i = 0;
                i < regex.children().size() && head.stream().anyMatch(Start::isWhole);
                i++) {
              head = then(head, starts(regex.children().get(i)));
            }
            yield head;
          }
          case REPEAT -> turns((Regex.Repeat) regex);
        };
    return few(all);
  }

  private static List<Start> turns(Regex.Repeat repeat) {
    List<Start> turn = starts(repeat.body());
    List<Start> all = new ArrayList<>();
    List<Start> head = List.of(new Start(List.of(), true));
    // An empty turn can end the repeat early, but more empty turns spell the same text.
    int last = (int) Math.min(repeat.max(), Math.min(repeat.min() + 2L, MAX_LENGTH));
    for (int turns = 0; turns < last; turns++) {
      all.addAll(turns >= repeat.min() ? head : List.of());
      head = then(head, turn);
    }
    head.forEach(start -> all.add(new Start(start.row, start.isWhole && last == repeat.max())));
    return all;
  }

  private static List<Start> then(List<Start> heads, List<Start> tails) {
    List<Start> all = new ArrayList<>();
    for (Start head : heads) {
      for (Start tail : head.isWhole ? tails : List.of(new Start(List.of(), false))) {
        List<CharSet> row =
            Stream.concat(head.row.stream(), tail.row.stream()).limit(MAX_LENGTH).toList();
        all.add(new Start(row, tail.isWhole && row.size() < MAX_LENGTH));
      }
    }
    return few(all);
  }

  /** Too many starts become one, with all their characters at each place. */
  private static List<Start> few(List<Start> starts) {
    List<Start> distinct = starts.stream().distinct().toList();
    if (distinct.size() <= MAX_ROWS) {
      return distinct;
    }
    List<CharSet> row = union(distinct.stream().map(Start::row).toList());
    return List.of(
        new Start(
            row,
            distinct.stream().allMatch(start -> start.isWhole && start.row.size() == row.size())));
  }

  /** As long as the shortest of them. */
  static List<CharSet> union(List<List<CharSet>> rows) {
    return IntStream.range(0, rows.stream().mapToInt(List::size).min().orElse(0))
        .mapToObj(
            i ->
                rows.stream()
                    .map(row -> row.get(i))
                    .distinct()
                    .reduce(CharSet.NONE, CharSet::union))
        .toList();
  }
}
