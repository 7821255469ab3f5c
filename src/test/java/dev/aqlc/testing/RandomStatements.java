package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random program with one or two {@code update} and {@code replace} statements, on one view or
 * two, and what docs/statements.md says of them on the naive rows.
 */
public final class RandomStatements {
  /** A value for a cell, from the statement at an index. */
  public record Write(int statement, Span span, String value) {}

  /** {@code values} gives all that the expression can be, for the texts of a row's span cells. */
  private record Value(String aql, boolean isKeyed, Function<List<String>, List<String>> values) {}

  private record Where(String aql, Predicate<List<String>> holds) {}

  private record Statement(
      boolean replaces, NaiveEdits target, int column, Value value, Where where) {
    String aql() {
      return "%s %s set c%d = %s%s;"
          .formatted(
              replaces ? "replace" : "update", target.view.name, column, value.aql, where.aql);
    }
  }

  public final String text;
  private final List<Statement> statements = new ArrayList<>();

  /**
   * It draws a few times for a program that has a clean edit, since most values are outside most
   * domains.
   */
  public static RandomStatements draw(Choices choices, RandomViews.Dialect dialect) {
    return choices.preferring(
        3,
        () -> new RandomStatements(choices, dialect),
        program ->
            program.statements.get(0).target.view.examples().stream()
                .anyMatch(
                    text ->
                        program.writes(text).stream()
                            .anyMatch(write -> program.passes(text, List.of(write), true))));
  }

  private RandomStatements(Choices choices, RandomViews.Dialect dialect) {
    Draft draft = new Draft(choices, dialect);
    Map<Integer, String> tags = new HashMap<>();
    NaiveEdits target = null;
    for (int count = choices.oneIn(3) ? 2 : 1; count > 0; count--) {
      if (target == null || choices.oneIn(2)) {
        RandomView view = RandomViews.output(draft);
        target = new NaiveEdits(view, RandomTags.draw(draft, view));
        tags.put(draft.statements().size() - 1, target.tags.aql() + "\n");
      }
      int column = choices.pick(target.tags.updatable());
      int other = choices.below(target.view.spans);
      statements.add(
          new Statement(
              choices.oneIn(2),
              target,
              column,
              value(choices, column, other),
              where(choices, other)));
    }
    List<String> views = draft.statements();
    text =
        Stream.concat(
                IntStream.range(0, views.size())
                    .mapToObj(i -> tags.getOrDefault(i, "") + views.get(i)),
                statements.stream().map(Statement::aql))
            .collect(joining("\n"));
  }

  private static Value value(Choices choices, int column, int other) {
    String constant = choices.pick("a", "b", "ab", "aa", "-", "A", "");
    return switch (choices.below(8)) {
      case 3 -> of("Concat(c%d, '" + constant + "')", column, old -> old + constant);
      case 4 ->
          of("Rewrite(c%d, /a/, '" + constant + "')", column, old -> old.replace("a", constant));
      case 5 -> of("Mask(c%d, 'b')", column, old -> old.replaceAll("[\\p{L}\\p{Nd}]", "b"));
      case 6 -> of("GetText(c%d)", other, old -> old);
      case 7 ->
          new Value(
              "Pseudonym(c" + column + ", /[ab]a?/)", true, row -> List.of("a", "b", "aa", "ba"));
      default -> new Value("'" + constant + "'", false, row -> List.of(constant));
    };
  }

  private static Value of(String aql, int column, UnaryOperator<String> function) {
    return new Value(
        aql.formatted(column),
        false,
        row -> Stream.ofNullable(row.get(column)).map(function).toList());
  }

  private static Where where(Choices choices, int column) {
    if (!choices.oneIn(3)) {
      return new Where("", row -> true);
    }
    String regex = choices.pick("a+", "b.*", "..+");
    return new Where(
        " where MatchesRegex(/" + regex + "/, c" + column + ")",
        row -> row.get(column) != null && row.get(column).matches("(?s)" + regex));
  }

  /** Whether a run has several possible results, of which the key chooses one. */
  public boolean isKeyed() {
    return statements.stream().anyMatch(statement -> statement.value.isKeyed);
  }

  /** Those of the short texts, the views' examples and their mixtures that meet the assumptions. */
  public List<String> documents() {
    Random random = new Random(text.hashCode());
    Set<String> documents = new LinkedHashSet<>(Documents.upTo(3, Documents.USUAL));
    RandomView first = statements.get(0).target.view;
    RandomView last = statements.get(statements.size() - 1).target.view;
    for (int i = 0; i < 60; i++) {
      documents.add(Documents.mixed(random, first.example(random), last.example(random)));
      documents.add(Documents.disturbed(random, last.example(random)));
    }
    return documents.stream()
        .filter(
            document -> document.length() <= Documents.LONGEST - 2 && meetsAssumptions(document))
        .toList();
  }

  public boolean meetsAssumptions(String document) {
    return statements.stream().allMatch(statement -> statement.target.meetsAssumption(document));
  }

  /** Every new value that a statement can give a cell that it selects, from left to right. */
  public List<Write> writes(String document) {
    Set<Write> writes = new LinkedHashSet<>();
    for (int s = 0; s < statements.size(); s++) {
      Statement statement = statements.get(s);
      for (List<Object> row : statement.target.view.rows(document)) {
        List<String> texts =
            row.stream()
                .map(cell -> cell instanceof Span span ? span.textIn(document) : null)
                .toList();
        if (row.get(statement.column) instanceof Span span && statement.where.holds.test(texts)) {
          for (String value : statement.value.values.apply(texts)) {
            if (!value.equals(span.textIn(document))) {
              writes.add(new Write(s, span, value));
            }
          }
        }
      }
    }
    return writes.stream().sorted(Comparator.comparing(Write::span, Span.ORDER)).toList();
  }

  /** Whether another statement selects a cell too, whatever it writes there. */
  public boolean isShared(String document, Write write) {
    return statements.stream()
            .filter(
                statement ->
                    statement.target.view.rows(document).stream()
                        .anyMatch(row -> write.span.equals(row.get(statement.column))))
            .count()
        > 1;
  }

  /**
   * The verification of a document, for writes from left to right. A row with a replaced cell that
   * becomes equal to another can be said to be gone, or to have merged; {@code strict} says the
   * second.
   */
  public boolean passes(String document, List<Write> writes, boolean strict) {
    List<NaiveEdits> targets = statements.stream().map(Statement::target).distinct().toList();
    Set<List<Object>> cells = new HashSet<>();
    targets.forEach(
        target ->
            target
                .view
                .rows(document)
                .forEach(
                    row -> cells.add(Stream.concat(Stream.of(target), row.stream()).toList())));
    return writes.stream().map(Write::span).distinct().count() == writes.size()
        && writes.stream()
            .allMatch(write -> NaiveEdits.collisions(cells, write.span) == 1 && isInDomain(write))
        && targets.stream().allMatch(target -> keepsRows(target.view, document, writes, strict));
  }

  private boolean isInDomain(Write write) {
    Statement statement = statements.get(write.statement);
    return statement.replaces
        || !statement.target.declaresDomain(statement.column)
        || statement.target.tags.domain().matcher(write.value).matches();
  }

  private boolean keepsRows(RandomView view, String document, List<Write> writes, boolean strict) {
    List<Witness> edits = edits(document, writes);
    Set<List<Object>> after = view.rows(NaiveEdits.edited(document, edits));
    Set<List<Object>> images = new HashSet<>();
    Set<List<Object>> staying = new HashSet<>();
    for (List<Object> row : view.rows(document)) {
      List<Object> image =
          row.stream()
              .map(cell -> cell instanceof Span s ? NaiveEdits.moved(s, edits) : cell)
              .toList();
      boolean mayGo =
          writes.stream()
              .anyMatch(
                  write -> statements.get(write.statement).replaces && row.contains(write.span));
      if ((!images.add(image) && strict)
          || (!mayGo && !(staying.add(image) && after.contains(image)))) {
        return false;
      }
    }
    return images.containsAll(after);
  }

  public static String edited(String document, List<Write> writes) {
    return NaiveEdits.edited(document, edits(document, writes));
  }

  private static List<Witness> edits(String document, List<Write> writes) {
    return writes.stream()
        .map(write -> new Witness("", document, write.span.begin(), write.span.end(), write.value))
        .toList();
  }

  @Override
  public String toString() {
    return text;
  }
}
