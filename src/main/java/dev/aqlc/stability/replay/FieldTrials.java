package dev.aqlc.stability.replay;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries edits on the user's own documents. Each cell gets values that the column holds elsewhere in
 * them, one of each shape, and the values of made-up counterexamples.
 *
 * <p>An edit is first tried on the text near its cell, which is quick, and counts only once it has
 * failed on the whole document too. So a count can be too low, and never too high.
 */
public final class FieldTrials {
  private static final int MAX_VALUES = 12;
  private static final int NEAR = 300;

  /** So many characters under one operator cost a state. */
  private static final int CHARACTERS_PER_STATE = 100;

  /** One of the user's documents. */
  public record Document(String name, String text, boolean isRecord) {
    /** Such as "notes/a.txt:12". The name of a record has its line already. */
    String place(int offset) {
      return isRecord ? name : name + ":" + Texts.lineAt(text, offset);
    }
  }

  /**
   * An edit that goes wrong.
   *
   * @param edit on as short a part of its document as shows that
   */
  public record Hit(String place, Witness edit) {}

  /** What became of one column's cells. {@code first} has the first few hits. */
  public record Count(int cells, int tried, int broken, int values, List<Hit> first) {}

  private record Cell(int document, Span span) {}

  private final Output output;
  private final Replay replay;
  private final List<Document> documents;
  private final long states;
  private final int operators;

  public FieldTrials(Output output, Dag dag, Replay replay, List<Document> documents, long states) {
    this.output = output;
    this.replay = replay;
    this.documents = documents;
    this.states = states;
    operators = dag.graph().vertexSet().size();
  }

  /** None if the view cannot run on the document, for want of a function or a column. */
  private static Optional<Table> extract(Replay replay, Document document) {
    try {
      return Optional.of(replay.extract(document.text));
    } catch (CannotEvaluate e) {
      return Optional.empty();
    }
  }

  /** How many documents the view cannot run on here. */
  public long skipped() {
    return documents.stream().filter(document -> extract(replay, document).isEmpty()).count();
  }

  private List<Cell> cells(int column) {
    List<Cell> cells = new ArrayList<>();
    for (int d = 0; d < documents.size(); d++) {
      Table table = extract(replay, documents.get(d)).orElse(null);
      Set<Span> spans = new TreeSet<>(Span.ORDER);
      for (int row = 0; table != null && row < table.size(); row++) {
        Optional.ofNullable(table.source(row, column)).ifPresent(spans::add);
      }
      for (Span span : spans) {
        cells.add(new Cell(d, span));
      }
    }
    return cells;
  }

  /** The shortest, the longest, and one for each of the commonest shapes, such as "99/99/9999". */
  private List<String> values(List<Cell> cells, int column, List<String> given) {
    Map<String, List<String>> byShape = new LinkedHashMap<>();
    for (Cell cell : cells) {
      String value = cell.span.textIn(documents.get(cell.document).text);
      if (replay.isDeclared(column, value)) {
        byShape.computeIfAbsent(shape(value), key -> new ArrayList<>()).add(value);
      }
    }
    Comparator<String> byLength = Comparator.comparingInt(String::length);
    List<String> firsts =
        byShape.values().stream()
            .sorted(Comparator.comparingInt(same -> -same.size()))
            .map(same -> same.get(0))
            .toList();
    // A second value of a shape is an edit for the cells that hold the first.
    Stream<String> seconds =
        byShape.values().stream().flatMap(same -> same.stream().distinct().skip(1).limit(1));
    return Stream.concat(
            Stream.of(
                    firsts.stream().min(byLength).stream(),
                    firsts.stream().max(byLength).stream(),
                    firsts.stream(),
                    seconds)
                .flatMap(some -> some)
                .distinct()
                .limit(MAX_VALUES),
            given.stream())
        .distinct()
        .toList();
  }

  private static String shape(String value) {
    return value
        .codePoints()
        .map(
            c ->
                Character.isDigit(c)
                    ? '9'
                    : Character.isUpperCase(c) ? 'A' : Character.isLetter(c) ? 'a' : c)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }

  /**
   * Cells are tried in a fixed random order, so that those within the budget are a fair sample.
   *
   * @param given further values, which have to be in the column's domain
   */
  public Count count(
      int column, List<String> given, boolean usesCellValues, Predicate<Witness> fails) {
    List<Cell> cells = cells(column);
    List<String> values = values(usesCellValues ? cells : List.of(), column, given);
    Collections.shuffle(cells, new Random(1));
    Budget budget = new Budget(2 * states);
    NavigableMap<Cell, String> broken =
        new TreeMap<>(
            Comparator.comparingInt(Cell::document).thenComparing(Cell::span, Span.ORDER));
    int tried = 0;
    try {
      for (; tried < cells.size(); tried++) {
        Cell cell = cells.get(tried);
        values.stream()
            .filter(value -> breaks(cell, column, value, fails, budget))
            .findFirst()
            .ifPresent(value -> broken.put(cell, value));
      }
    } catch (Budget.Exceeded e) {
      // The count says how far it got.
    }
    return counted(cells.size(), tried, values, broken, column, fails);
  }

  private Count counted(
      int cells,
      int tried,
      List<String> values,
      Map<Cell, String> broken,
      int column,
      Predicate<Witness> fails) {
    return new Count(
        cells,
        tried,
        broken.size(),
        values.size(),
        broken.entrySet().stream()
            .limit(5)
            .map(
                each ->
                    new Hit(
                        documents.get(each.getKey().document).place(each.getKey().span.begin()),
                        IntStream.of(12, 40, NEAR)
                            .mapToObj(
                                reach -> around(each.getKey(), column, each.getValue(), reach))
                            .filter(edit -> test(fails, edit))
                            .findFirst()
                            .orElseThrow()))
            .toList());
  }

  private boolean breaks(
      Cell cell, int column, String value, Predicate<Witness> fails, Budget budget) {
    for (int reach : new int[] {NEAR, Integer.MAX_VALUE}) {
      Witness edit = around(cell, column, value, reach);
      budget.spend(operators * (1 + 2L * edit.document().length() / CHARACTERS_PER_STATE));
      if (!test(fails, edit)) {
        return false;
      }
    }
    return true;
  }

  private static boolean test(Predicate<Witness> fails, Witness edit) {
    try {
      return fails.test(edit);
    } catch (CannotEvaluate e) {
      return false;
    }
  }

  /** The edit on the text within some reach of its cell, and on to the end of a word. */
  private Witness around(Cell cell, int column, String value, int reach) {
    String text = documents.get(cell.document).text;
    int from = Math.max(0, cell.span.begin() - reach);
    int to = (int) Math.min(text.length(), (long) cell.span.end() + reach);
    for (int least = from - 30;
        from > 0
            && (Texts.splitsPair(text, from)
                || (from > least && !Character.isWhitespace(text.charAt(from - 1)))); ) {
      from--;
    }
    for (long most = to + 30L;
        to < text.length()
            && (Texts.splitsPair(text, to)
                || (to < most && !Character.isWhitespace(text.charAt(to)))); ) {
      to++;
    }
    return new Witness(
        output.columnName(column),
        text.substring(from, to),
        cell.span.begin() - from,
        cell.span.end() - from,
        value);
  }

  /**
   * The rows that a changed view no longer has.
   *
   * @param first the place of the first, and its text
   */
  public record Loss(long rows, long lost, String first) {}

  public Loss loss(Output changed) {
    Replay after = new Replay(changed, Dag.of(changed.view()));
    long rows = 0;
    long lost = 0;
    String first = "";
    for (Document document : documents) {
      Table old = extract(replay, document).orElse(null);
      Table now = old == null || old.size() == 0 ? null : extract(after, document).orElse(null);
      if (old == null || now == null) {
        continue;
      }
      Set<List<@Nullable Object>> kept =
          IntStream.range(0, now.size()).mapToObj(now::row).collect(Collectors.toSet());
      rows += old.size();
      for (int row = 0; row < old.size(); row++) {
        Span span = old.source(row, output.updatable().get(0));
        if (!kept.contains(old.row(row))) {
          lost++;
          if (first.isEmpty() && span != null) {
            first = Texts.quote(span.textIn(document.text)) + " at " + document.place(span.begin());
          }
        }
      }
    }
    return new Loss(rows, lost, first);
  }
}
