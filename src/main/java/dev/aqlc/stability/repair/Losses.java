package dev.aqlc.stability.repair;

import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.Plausible;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a changed regex no longer matches. It is judged on the regex alone, so an operand of a view
 * cannot be harmed in silence while another still gives rows.
 */
final class Losses {
  /** Where values stand in ordinary text. The value goes in for the {@code %}. */
  private static final List<String> ORDINARY =
      List.of(
          "to % in",
          "%",
          "%.",
          "%,",
          "(%)",
          "[%]",
          "{%}",
          "<%>",
          "\"%\"",
          "'%'",
          "%;",
          "%:",
          "%!",
          "%?",
          "id=%",
          "id:%",
          "a1=%",
          "ID: %",
          "%. The",
          "%, and",
          "2, %, 3",
          "ON % AT",
          "one\n%\ntwo",
          "a\t%\tb");

  /** A fence can name any letter of the regex, and look across a space. One value tells. */
  private static final List<String> BESIDE_WORDS =
      IntStream.rangeClosed('a', 'z').mapToObj(c -> "o%c %% %<cy".formatted(c)).toList();

  /** Where short numbers stand as well. */
  private static final List<String> OF_NUMBERS = List.of("%-%", "%-year", "%--and", "%cm");

  /** Where a fence is meant to bite. */
  private static final List<String> GLUED =
      List.of(
          "7%",
          "%7", "x%", "%x", "X%", "%X", "7-%", "%-7", "7.%", "%.7", "7/%", "%/7", "7:%", "%:7",
          "7 %", "% 7", "-%", "%-", "_%", "%_", "/%", "%/", ".%");

  private static final int MAX_VALUES = 16;

  /** A text, and a cell that the old regex has in it. */
  record Lost(String text, Span cell) {
    @Override
    public String toString() {
      return Texts.quote(cell.textIn(text))
          + (cell.textIn(text).equals(text) ? "" : " in " + Texts.quote(text));
    }
  }

  private final Scanner old;
  private final List<String> values;
  private final List<Lost> ordinary = new ArrayList<>();

  /** The cells of one regex. */
  private static final class Scanner {
    final Operator scan;
    final Engine engine;

    Scanner(Formula formula) {
      scan = new Operator.Scan(formula);
      engine = Engine.forShortTexts(List.of(scan), Engine.DEFAULT_MAX_ROWS);
    }

    Set<Span> cells(String text) {
      Table table = engine.extract(scan, text);
      Set<Span> cells = new TreeSet<>(Span.ORDER);
      for (int row = 0; row < table.size(); row++) {
        for (int column = 0; column < table.width(); column++) {
          Optional.ofNullable(table.span(row, column))
              .filter(span -> !span.isEmpty())
              .ifPresent(cells::add);
        }
      }
      return cells;
    }
  }

  Losses(Formula formula) {
    old = new Scanner(formula);
    Set<Lost> seen = new HashSet<>();
    List<String> all =
        Plausible.texts(formula.regex()).stream()
            .filter(text -> !outermost(text).isEmpty())
            .toList();
    // Every other one is from the end, where the samples have punctuation.
    values =
        IntStream.range(0, Math.min(all.size(), MAX_VALUES))
            .mapToObj(i -> all.get(i % 2 == 0 ? i / 2 : all.size() - 1 - i / 2))
            .toList();
    for (String value : values) {
      List<Span> cells = outermost(value);
      for (String setting :
          Stream.concat(
                  Stream.concat(
                      ORDINARY.stream(),
                      BESIDE_WORDS.stream().filter(any -> value.equals(values.get(0)))),
                  OF_NUMBERS.stream().filter(any -> value.matches("[+-]?\\d{1,5}(?:\\.\\d{1,2})?")))
              .toList()) {
        if (setting.equals("(%)") && value.matches("(?s).*[()].*")) {
          continue;
        }
        String text = setting.replace("%", value);
        Set<Span> found = old.cells(text);
        for (int shift :
            new int[] {
              setting.indexOf('%'),
              setting.equals("%-%") ? value.length() + 1 : setting.indexOf('%')
            }) {
          cells.stream()
              .map(cell -> new Span(cell.begin() + shift, cell.end() + shift))
              .flatMap(cell -> partOf(cell, found).stream())
              .map(cell -> new Lost(text, cell))
              .filter(seen::add)
              .forEach(ordinary::add);
        }
      }
    }
    ordinary.sort(Comparator.comparingInt(lost -> lost.text.length()));
  }

  /** The cell, or most of it: a regex may find only the address in "8.8.8.8:53." */
  private static Optional<Span> partOf(Span cell, Set<Span> found) {
    return found.contains(cell)
        ? Optional.of(cell)
        : found.stream()
            .filter(
                part ->
                    cell.contains(part)
                        && 2 * (part.end() - part.begin()) > cell.end() - cell.begin())
            .findFirst();
  }

  /**
   * The cells that a sample was written for. A part of one, as all matches give, is not; nor are
   * those of a sample that falls into several matches.
   */
  private List<Span> outermost(String value) {
    Set<Span> cells = old.cells(value);
    List<Span> outer =
        cells.stream()
            .filter(
                cell ->
                    cells.stream().noneMatch(other -> !other.equals(cell) && other.contains(cell)))
            .limit(40)
            .toList();
    return outer.size() <= old.scan.width() ? outer : List.of();
  }

  /** The texts of the cells of the made-up values. */
  List<String> cells() {
    return values.stream()
        .flatMap(value -> outermost(value).stream().map(cell -> cell.textIn(value)))
        .distinct()
        .toList();
  }

  /** About what one judgement costs, in states. */
  long cost() {
    return ordinary.stream().mapToLong(lost -> 1 + lost.text.length() / 8).sum();
  }

  /** The shortest ordinary text in which a value is lost. */
  Optional<Lost> ordinary(Formula changed) {
    Scanner scanner = new Scanner(changed);
    return ordinary.stream()
        .filter(lost -> !scanner.cells(lost.text).contains(lost.cell))
        .findFirst();
  }

  /**
   * Whether most values are lost even where they stand alone or between words, or it cannot be
   * told.
   */
  boolean isRuined(Formula changed) {
    Scanner scanner = new Scanner(changed);
    return 2
            * values.stream()
                .filter(
                    value ->
                        scanner.cells(value).containsAll(outermost(value))
                            && (scanner.cells("to " + value + " in").size()
                                    >= outermost(value).size()
                                || old.cells("to " + value + " in").isEmpty()))
                .count()
        <= values.size();
  }

  /** The shortest loss in which a value touches something else, or else one in a given text. */
  Optional<Lost> any(Formula changed, String fallback) {
    Scanner scanner = new Scanner(changed);
    return Stream.concat(
            values.stream()
                .limit(6)
                .flatMap(value -> GLUED.stream().map(setting -> setting.replace("%", value)))
                .sorted(Comparator.comparingInt(String::length)),
            Stream.of(fallback))
        .flatMap(
            text ->
                old.cells(text).stream()
                    .filter(cell -> !scanner.cells(text).contains(cell))
                    .limit(1)
                    .map(cell -> new Lost(text, cell)))
        .findFirst();
  }
}
