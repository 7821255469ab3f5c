package dev.aqlc.stability.replay;

import dev.aqlc.engine.Table;
import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Span;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paper's DSyn: a document with some cells rewritten, and the rows that it ought to have. */
public final class Synthesis {
  /** A new value for the cell of a table in a row and column. */
  public record Change(int row, int column, Span span, String value) {}

  /** A cell, or a span in a list, that collides with a changed one. */
  public record Collision(Change change, int row, int column, Span span) {}

  private final Table table;
  private final List<Change> changes;

  private final int[] begins;
  private final int[] ends;

  /** How much longer the text gets through the changes before each index. */
  private final int[] growth;

  /** A list that is in document order already is used as it is. */
  public Synthesis(Table table, List<Change> changes) {
    this.table = table;
    boolean sorted = true;
    Span previous = new Span(0, 0);
    for (int i = 0; i < changes.size() && sorted; i++) {
      Span span = changes.get(i).span();
      sorted = Cells.of(previous) <= Cells.of(span);
      previous = span;
    }
    this.changes =
        sorted
            ? changes
            : changes.stream().sorted(Comparator.comparing(Change::span, Span.ORDER)).toList();
    begins = new int[changes.size()];
    ends = new int[changes.size()];
    growth = new int[changes.size() + 1];
    for (int i = 0; i < changes.size(); i++) {
      Change change = this.changes.get(i);
      begins[i] = change.span().begin();
      ends[i] = change.span().end();
      growth[i + 1] = growth[i] + change.value().length() - (ends[i] - begins[i]);
    }
  }

  private Span oldSpan(int index) {
    return new Span(begins[index], ends[index]);
  }

  Table table() {
    return table;
  }

  /** In document order. */
  public List<Change> changes() {
    return changes;
  }

  /**
   * The first cell that collides with a changed one. Nothing else here is meaningful if there is
   * one.
   */
  public Optional<Collision> collision() {
    for (int i = 1; i < changes.size(); i++) {
      if (oldSpan(i - 1).collides(oldSpan(i))) {
        return Optional.of(
            new Collision(
                changes.get(i - 1),
                changes.get(i).row(),
                changes.get(i).column(),
                changes.get(i).span()));
      }
    }
    for (int row = 0; row < table.size(); row++) {
      for (int column = 0; column < table.width(); column++) {
        for (Span span : table.places(row, column)) {
          for (int i = Math.min(beginningBefore(span.end()), changes.size() - 1);
              i >= 0 && ends[i] >= span.begin();
              i--) {
            Change change = oldSpan(i).collides(span) ? changes.get(i) : null;
            if (change != null && (change.row() != row || change.column() != column)) {
              return Optional.of(new Collision(change, row, column, span));
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  public String document() {
    // A builder copies a whole string in bulk, but a range of one character by character.
    String old = table.document();
    StringBuilder text = new StringBuilder(old.length() + growth[begins.length]);
    int copied = 0;
    for (int i = 0; i < begins.length; i++) {
      text.append(old.substring(copied, begins[i])).append(changes.get(i).value());
      copied = ends[i];
    }
    return text.append(old.substring(copied)).toString();
  }

  /** Where the value of the change with this index lies in the new document. */
  public Span newSpan(int index) {
    return new Span(begins[index] + growth[index], ends[index] + growth[index + 1]);
  }

  /** A row of the table as a clean edit leaves it, in the form of {@link Table#row}. */
  public List<@Nullable Object> expectedRow(int row) {
    List<@Nullable Object> cells = table.row(row);
    cells.replaceAll(this::moved);
    return cells;
  }

  private @Nullable Object moved(@Nullable Object cell) {
    return cell instanceof Span span
        ? moved(span)
        : cell instanceof List<?> list ? list.stream().map(this::moved).toList() : cell;
  }

  /** Where a span lies after the changes, if it is one of them or collides with none. */
  private Span moved(Span span) {
    int before = beginningBefore(span.end());
    int own = span.isEmpty() ? before : before - 1;
    boolean changed = own >= 0 && own < changes.size() && oldSpan(own).equals(span);
    return changed
        ? newSpan(own)
        : new Span(span.begin() + growth[before], span.end() + growth[before]);
  }

  /** What came with the document, with each span around what it held before. */
  public Metadata metadata() {
    return table
        .metadata()
        .moved(
            span -> {
              Span end = moved(span);
              return new Span(
                  Math.min(
                      end.end(),
                      span.isEmpty()
                          ? end.begin()
                          : span.begin() + growth[beginningBefore(span.begin())]),
                  end.end());
            });
  }

  /**
   * The rows of the old table that the new one lacks, and those of the new table that were not
   * expected.
   *
   * @param merged whether the lost rows have only become equal to others
   */
  public record Difference(List<Integer> lost, List<Integer> gained, boolean merged) {
    static final Difference NONE = new Difference(List.of(), List.of(), false);

    public boolean isEmpty() {
      return lost.isEmpty() && gained.isEmpty();
    }
  }

  /** Whether each row is what has become of the row with its number. */
  private boolean isInStep(Table after) {
    long[] old = table.plainCells().orElse(null);
    long[] fresh = after.plainCells().orElse(null);
    if (old == null || fresh == null) {
      return IntStream.range(0, table.size())
          .allMatch(row -> expectedRow(row).equals(after.row(row)));
    }
    for (int i = 0; i < table.size() * table.width(); i++) {
      if (fresh[i] != (old[i] == Cells.NULL ? old[i] : Cells.of(moved(Cells.toSpan(old[i]))))) {
        return false;
      }
    }
    return true;
  }

  /** Compares what the new document gives with what it ought to. */
  public Difference compare(Table after) {
    if (after.size() == table.size() && isInStep(after)) {
      return Difference.NONE;
    }
    Set<List<@Nullable Object>> expected =
        IntStream.range(0, table.size()).mapToObj(this::expectedRow).collect(Collectors.toSet());
    Set<List<@Nullable Object>> actual =
        IntStream.range(0, after.size()).mapToObj(after::row).collect(Collectors.toSet());
    if (expected.equals(actual)) {
      Set<List<@Nullable Object>> seen = new HashSet<>();
      List<Integer> repeated =
          IntStream.range(0, table.size())
              .filter(row -> !seen.add(expectedRow(row)))
              .boxed()
              .toList();
      return new Difference(repeated, List.of(), !repeated.isEmpty());
    }
    return new Difference(
        IntStream.range(0, table.size())
            .filter(row -> !actual.contains(expectedRow(row)))
            .boxed()
            .toList(),
        IntStream.range(0, after.size())
            .filter(row -> !expected.contains(after.row(row)))
            .boxed()
            .toList(),
        false);
  }

  /**
   * The index of the change that is nearest to the start of a row: one of the old text if it was
   * lost, and else of the new.
   */
  public int nearestTo(Table side, int row, boolean wasLost) {
    int at =
        IntStream.range(0, side.width())
            .mapToObj(column -> side.span(row, column))
            .filter(Objects::nonNull)
            .mapToInt(Span::begin)
            .min()
            .orElse(0);
    return IntStream.range(0, changes.size())
        .boxed()
        .min(
            Comparator.comparingInt(
                i -> Math.abs((wasLost ? changes.get(i).span() : newSpan(i)).begin() - at)))
        .orElseThrow();
  }

  private int beginningBefore(int offset) {
    int low = 0;
    for (int high = changes.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (begins[middle] < offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
