package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random program with one output view and random tags, and the definition of a clean edit, by
 * brute force.
 */
public final class RandomProgram {
  private static final List<String> CHARACTERS = List.of("a", "b", "-", " ");

  public final String text;
  private final RandomViews.View view;
  private final Random random;
  private final List<Integer> updatable;
  private final Pattern domain;
  private final boolean assumes;
  private final Map<String, Set<List<Object>>> known = new HashMap<>();

  public RandomProgram(long seed, RandomViews.Dialect dialect) {
    random = new Random(new SplittableRandom(seed).nextLong());
    RandomViews views = new RandomViews(random, dialect);
    view = views.output();
    updatable =
        view.spans() == 2 && random.nextInt(3) == 0
            ? List.of(0, 1)
            : List.of(random.nextInt(view.spans()));
    domain =
        random.nextInt(5) == 0
            ? Pattern.compile(
                List.of("a", "a|b", "a+", "a?", "", "aa|ab", "[ab]+").get(random.nextInt(7)))
            : null;
    assumes = view.spans() == 2 && random.nextInt(4) == 0;
    List<String> statements = new ArrayList<>(views.statements());
    statements.add(
        statements.size() - 1,
        "/** @updatable "
            + updatable.stream().map(c -> "c" + c).collect(joining(", "))
            + (domain == null ? "" : " @domain c" + updatable.get(0) + " /" + domain + "/")
            + (assumes ? " @assume c0 -> c1" : "")
            + " */");
    text = String.join("\n", statements) + "\noutput view " + view.name() + ";\n";
  }

  public Set<List<Object>> rows(String document) {
    return known.computeIfAbsent(document, view.rows());
  }

  /** Every short document, and some longer ones, a few with rarer characters. */
  public List<String> documents(int exhaustive, int sampled) {
    List<String> documents = new ArrayList<>(List.of(""));
    for (int i = 0; documents.get(i).length() < exhaustive; i++) {
      for (String c : CHARACTERS) {
        documents.add(documents.get(i) + c);
      }
    }
    for (int i = 0; i < sampled; i++) {
      List<String> characters =
          i % 4 == 0
              ? List.of("a", "b", "-", " ", "A", "\n", "\u00E9", "\uD83D\uDE00")
              : CHARACTERS;
      documents.add(
          Stream.generate(() -> characters.get(random.nextInt(characters.size())))
              .limit(4 + random.nextInt(6))
              .collect(joining()));
    }
    return documents;
  }

  public boolean isDeclared(int column) {
    return domain != null && column == updatable.get(0);
  }

  public boolean satisfiesAssumptions(String document) {
    return !assumes
        || rows(document).stream()
            .allMatch(
                a ->
                    a.get(0) == null
                        || rows(document).stream()
                            .allMatch(
                                b ->
                                    !a.get(0).equals(b.get(0))
                                        || Objects.equals(a.get(1), b.get(1))));
  }

  /**
   * The edits of some documents, with a few values each: those seen in the column, or those of its
   * declared domain.
   */
  public List<Witness> edits(List<String> documents) {
    List<Witness> edits = new ArrayList<>();
    for (int column : updatable) {
      List<String> values =
          isDeclared(column)
              ? documents.stream().filter(domain.asMatchPredicate()).toList()
              : documents.stream()
                  .flatMap(document -> cells(document, column).map(span -> span.textIn(document)))
                  .distinct()
                  .toList();
      for (String document :
          values.isEmpty()
              ? List.<String>of()
              : documents.stream().filter(this::satisfiesAssumptions).toList()) {
        cells(document, column)
            .forEach(
                span ->
                    IntStream.range(0, 4)
                        .mapToObj(
                            i ->
                                values.get(
                                    random.nextInt(
                                        i < 2 ? Math.min(4, values.size()) : values.size())))
                        .distinct()
                        .filter(value -> !value.equals(span.textIn(document)))
                        .forEach(
                            value ->
                                edits.add(
                                    new Witness(
                                        "c" + column, document, span.begin(), span.end(), value))));
      }
    }
    return edits;
  }

  private Stream<Span> cells(String document, int column) {
    return rows(document).stream()
        .map(row -> (Span) row.get(column))
        .filter(
            span ->
                span != null
                    && !Texts.splitsPair(document, span.begin())
                    && !Texts.splitsPair(document, span.end()));
  }

  /** Whether this is an edit, leaving aside the default domain. */
  public boolean isEdit(Witness edit) {
    int column = column(edit);
    return updatable.contains(column)
        && cells(edit.document(), column).anyMatch(new Span(edit.begin(), edit.end())::equals)
        && !edit.oldValue().equals(edit.replacement())
        && satisfiesAssumptions(edit.document())
        && (!isDeclared(column) || domain.matcher(edit.replacement()).matches());
  }

  public static int column(Witness edit) {
    return Integer.parseInt(edit.column().substring(1));
  }

  public boolean isClean(Witness edit) {
    int a = edit.begin();
    int b = edit.end();
    int growth = edit.replacement().length() - (b - a);
    int hits = 0;
    Set<List<Object>> expected = new HashSet<>();
    for (List<Object> row : rows(edit.document())) {
      List<Object> moved = new ArrayList<>(row);
      for (int c = 0; c < row.size(); c++) {
        if (row.get(c) instanceof Span cell) {
          boolean hit =
              (cell.begin() == a && cell.end() == b) || (a < cell.end() && cell.begin() < b);
          hits += hit ? 1 : 0;
          moved.set(
              c,
              hit
                  ? new Span(a, b + growth)
                  : cell.end() <= a ? cell : new Span(cell.begin() + growth, cell.end() + growth));
        }
      }
      expected.add(moved);
    }
    return hits == 1
        && expected.size() == rows(edit.document()).size()
        && expected.equals(rows(edit.editedDocument()));
  }
}
