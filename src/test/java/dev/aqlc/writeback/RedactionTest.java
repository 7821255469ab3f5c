package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Metadata;
import dev.aqlc.testing.Programs;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds {@code redact} against a model that works on {@code java.util.regex} and single characters.
 */
class RedactionTest {
  private static final List<String> REGEXES =
      List.of(
          "a+",
          "ab",
          "ba",
          "b+a",
          "\\bb+\\b",
          "a ?b",
          "(?<!a)-",
          "[ab]-[ab]",
          "a*",
          "[XY]a",
          "-+",
          " a");
  private static final List<String> VALUES = List.of("X", "Y", "", " ", "a", "[Z]");

  private record Rule(String regex, String value) {}

  private record Cell(int rule, int begin, int end) {
    boolean overlaps(Cell other) {
      return begin < other.end && other.begin < end;
    }
  }

  @Test
  void mergesWritesAndRescansAsTheModelDoes() {
    Random random = new Random(13);
    int[] outcomes = new int[2];
    for (int i = 0; i < Programs.tries(200); i++) {
      List<Rule> rules =
          Stream.generate(() -> new Rule(any(random, REGEXES), any(random, VALUES)))
              .limit(1 + random.nextInt(4))
              .toList();
      List<CleaningStatement> statements = Programs.plan(program(rules)).statements();
      for (int d = 0; d < 30; d++) {
        String text =
            Stream.generate(() -> any(random, List.of("a", "b", "-", " ")))
                .limit(random.nextInt(14))
                .collect(joining());
        BitSet original = new BitSet();
        String masked = mask(rules, text, original);
        boolean uncovers =
            cells(rules, masked).stream()
                .anyMatch(cell -> !original.get(cell.begin, cell.end).isEmpty());
        String subject = rules + " on '" + text + "'";
        assertWithMessage(subject).that(run(statements, text, true).text()).isEqualTo(masked);
        Rewriter.Result strict = run(statements, text, false);
        assertWithMessage(subject).that(!strict.refusals().isEmpty()).isEqualTo(uncovers);
        assertWithMessage(subject).that(strict.text()).isEqualTo(uncovers ? text : masked);
        outcomes[uncovers ? 1 : 0]++;
      }
    }
    assertThat(Math.min(outcomes[0], outcomes[1])).isGreaterThan(50);
  }

  private static Rewriter.Result run(
      List<CleaningStatement> statements, String text, boolean keeps) {
    return new StatementPass(statements, Engine.DEFAULT_MAX_ROWS, Reading.DEFAULT, keeps)
        .rewrite("d", text, Metadata.NONE);
  }

  private static <T> T any(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static String program(List<Rule> rules) {
    return IntStream.range(0, rules.size())
        .mapToObj(
            i ->
                "create view V%d as extract regex /%s/ on D.text as x from Document D; redact V%1$d set x = '%s';"
                    .formatted(i, rules.get(i).regex, rules.get(i).value))
        .collect(joining("\n"));
  }

  private static List<Cell> cells(List<Rule> rules, String text) {
    return IntStream.range(0, rules.size())
        .boxed()
        .flatMap(
            i ->
                Pattern.compile(rules.get(i).regex)
                    .matcher(text)
                    .results()
                    .map(m -> new Cell(i, m.start(), m.end())))
        .filter(cell -> cell.begin < cell.end)
        .toList();
  }

  /** {@code original} gets the places in the result of the characters that were kept. */
  private static String mask(List<Rule> rules, String text, BitSet original) {
    List<Cell> cells = cells(rules, text);
    StringBuilder masked = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      Set<Cell> group = new HashSet<>();
      cells.stream().filter(new Cell(0, at, at + 1)::overlaps).forEach(group::add);
      for (int round = 0; round < cells.size(); round++) {
        group.addAll(
            cells.stream().filter(cell -> group.stream().anyMatch(cell::overlaps)).toList());
      }
      if (group.isEmpty()) {
        original.set(masked.length());
        masked.append(text.charAt(at++));
      } else {
        Cell winner =
            Collections.min(
                group,
                Comparator.comparingInt((Cell c) -> c.begin - c.end).thenComparingInt(Cell::rule));
        masked.append(rules.get(winner.rule).value);
        at = group.stream().mapToInt(Cell::end).max().orElseThrow();
      }
    }
    return masked.toString();
  }
}
