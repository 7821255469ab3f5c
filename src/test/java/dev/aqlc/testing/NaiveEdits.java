package dev.aqlc.testing;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The definition of an edit and of a clean one in docs/stability.md, on the naive rows of a random
 * view. A batch is a list of edits of distinct cells of one document, from left to right.
 */
public final class NaiveEdits {
  private static final List<String> SHORT_VALUES = Documents.upTo(3, Documents.USUAL);

  final RandomView view;
  final RandomTags tags;

  NaiveEdits(RandomView view, RandomTags tags) {
    this.view = view;
    this.tags = tags;
  }

  public boolean declaresDomain(int column) {
    return tags.declaresDomain(column);
  }

  /** Whether this is an edit, leaving aside the default domain. */
  public boolean isEdit(Witness edit) {
    int column = RandomProgram.column(edit);
    return tags.updatable().contains(column)
        && editable(edit.document(), column).anyMatch(span(edit)::equals)
        && !edit.oldValue().equals(edit.replacement())
        && meetsAssumption(edit.document())
        && (!declaresDomain(column) || tags.domain().matcher(edit.replacement()).matches());
  }

  /** Whether no edited cell collides with another, and the new document has the old rows, moved. */
  public boolean isClean(List<Witness> batch) {
    String document = batch.get(0).document();
    Set<List<Object>> rows = view.rows(document);
    Set<List<Object>> expected =
        rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(cell -> cell instanceof Span s ? moved(s, batch) : cell)
                        .toList())
            .collect(Collectors.toSet());
    return batch.stream().allMatch(edit -> collisions(rows, span(edit)) == 1)
        && expected.size() == rows.size()
        && expected.equals(view.rows(edited(document, batch)));
  }

  /**
   * Whether the assumption holds after each step, when the edits are made from right to left. Only
   * then does a verdict on single edits say anything of the batch.
   */
  public boolean keepsAssumption(List<Witness> batch) {
    return IntStream.range(0, batch.size())
        .mapToObj(first -> edited(batch.get(0).document(), batch.subList(first, batch.size())))
        .allMatch(this::meetsAssumption);
  }

  /** Up to four edits of each cell: two with short values of the domain, and two with any. */
  List<Witness> sample(List<String> documents, Random random) {
    List<Witness> edits = new ArrayList<>();
    for (int column : tags.updatable()) {
      List<String> values = values(documents, column);
      for (String document : documents.stream().filter(this::meetsAssumption).toList()) {
        for (Span cell : editable(document, column).toList()) {
          List<String> others =
              values.stream().filter(v -> !v.equals(cell.textIn(document))).toList();
          IntStream.range(0, others.isEmpty() ? 0 : 4)
              .map(i -> random.nextInt(i < 2 ? Math.min(3, others.size()) : others.size()))
              .distinct()
              .mapToObj(
                  i -> new Witness("c" + column, document, cell.begin(), cell.end(), others.get(i)))
              .forEach(edits::add);
        }
      }
    }
    return edits;
  }

  /**
   * Values of the declared domain, or else those that the column is seen to hold. Short ones first.
   */
  private List<String> values(List<String> documents, int column) {
    return declaresDomain(column)
        ? SHORT_VALUES.stream().filter(tags.domain().asMatchPredicate()).toList()
        : documents.stream()
            .flatMap(document -> editable(document, column).map(span -> span.textIn(document)))
            .distinct()
            .sorted(Comparator.comparingInt(String::length))
            .toList();
  }

  private Stream<Span> editable(String document, int column) {
    return view.cells(document, column).stream().filter(span -> !span.splitsPairIn(document));
  }

  boolean meetsAssumption(String document) {
    return !tags.assumes()
        || view.rows(document).stream()
                .filter(row -> row.get(0) != null)
                .map(row -> row.subList(0, 2))
                .distinct()
                .count()
            == view.cells(document, 0).size();
  }

  /** The number of cells that collide with a span, its own included. */
  static long collisions(Set<List<Object>> rows, Span edited) {
    return rows.stream()
        .flatMap(List::stream)
        .filter(
            cell ->
                cell instanceof Span span
                    && (span.equals(edited)
                        || (edited.begin() < span.end() && span.begin() < edited.end())))
        .count();
  }

  static Span moved(Span cell, List<Witness> batch) {
    int shift = 0;
    int growth = 0;
    for (Witness edit : batch) {
      int change = edit.replacement().length() - edit.oldValue().length();
      if (span(edit).equals(cell)) {
        growth = change;
      } else if (cell.end() > edit.begin()) {
        shift += change;
      }
    }
    return new Span(cell.begin() + shift, cell.end() + shift + growth);
  }

  static String edited(String document, List<Witness> batch) {
    StringBuilder text = new StringBuilder(document);
    for (int i = batch.size() - 1; i >= 0; i--) {
      Witness edit = batch.get(i);
      text.replace(edit.begin(), edit.end(), edit.replacement());
    }
    return text.toString();
  }

  private static Span span(Witness edit) {
    return new Span(edit.begin(), edit.end());
  }
}
