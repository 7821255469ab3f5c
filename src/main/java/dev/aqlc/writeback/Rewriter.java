package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.Table;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.regex.CharSet;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.Synthesis;
import dev.aqlc.stability.search.Domain;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes edits into one text, and proves the result: whatever the view's verdict, it extracts again
 * and compares with the edited table. It is thread-safe.
 */
public final class Rewriter {
  /**
   * The outcome. If there are refusals, nothing was changed.
   *
   * @param edits the edit behind each change, in document order
   */
  public record Result(
      String text, List<Synthesis.Change> changes, List<CellEdit> edits, List<Refusal> refusals) {}

  private record Address(int column, Span span) {}

  private final Output output;
  private final int maxRows;
  private final Replay replay;
  private final Map<Integer, Optional<Domain>> domains = new ConcurrentHashMap<>();

  public Rewriter(Output output, int maxRows) {
    this.output = output;
    this.maxRows = maxRows;
    this.replay = new Replay(output, Dag.of(output.view()), maxRows);
  }

  public Output output() {
    return output;
  }

  int maxRows() {
    return maxRows;
  }

  public Table extract(String text) {
    return replay.extract(text);
  }

  /** The edits that a function for each column makes to a table. */
  public List<CellEdit> edits(Table table, Map<Integer, UnaryOperator<String>> functions) {
    List<CellEdit> edits = new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      for (Map.Entry<Integer, UnaryOperator<String>> function : functions.entrySet()) {
        Span span = table.span(row, function.getKey());
        String old = span == null ? "" : span.textIn(table.document());
        String value =
            span == null
                ? old
                : requireNonNull(function.getValue().apply(old), "an update function gave null");
        if (span != null && !value.equals(old)) {
          edits.add(new CellEdit("at " + span, function.getKey(), span, old, value));
        }
      }
    }
    return edits;
  }

  /** The table is that of the document, whose name is only for messages. */
  public Result rewrite(String name, Table table, List<CellEdit> edits) {
    String text = table.document();
    Map<Address, Integer> rows = new HashMap<>();
    edits.forEach(edit -> rows.put(new Address(edit.column(), edit.span()), -1));
    for (int column : output.updatable()) {
      for (int row = 0; row < table.size(); row++) {
        Span span = table.span(row, column);
        if (span != null) {
          rows.replace(new Address(column, span), row);
        }
      }
    }
    List<Refusal> refusals = new ArrayList<>();
    Map<Address, CellEdit> accepted = new LinkedHashMap<>();
    for (CellEdit edit : edits) {
      Address address = new Address(edit.column(), edit.span());
      CellEdit first = accepted.get(address);
      String fault =
          first != null && !first.newValue().equals(edit.newValue())
              ? "it collides with " + first.origin() + ", which gives the same cell another value"
              : fault(edit, rows.getOrDefault(address, -1) >= 0, text);
      if (fault != null) {
        refusals.add(new Refusal(name, edit.origin(), fault));
      } else if (!edit.oldValue().equals(edit.newValue())) {
        accepted.putIfAbsent(address, edit);
      }
    }
    Synthesis synthesis =
        new Synthesis(
            table,
            accepted.entrySet().stream()
                .map(
                    e ->
                        new Synthesis.Change(
                            rows.getOrDefault(e.getKey(), -1),
                            e.getKey().column(),
                            e.getKey().span(),
                            e.getValue().newValue()))
                .toList());
    List<CellEdit> ordered =
        synthesis.changes().stream()
            .map(
                change -> requireNonNull(accepted.get(new Address(change.column(), change.span()))))
            .toList();
    synthesis
        .collision()
        .ifPresent(
            collision -> {
              Span other = requireNonNull(table.span(collision.row(), collision.column()));
              CellEdit rival = accepted.get(new Address(collision.column(), other));
              CellEdit edit = ordered.get(synthesis.changes().indexOf(collision.change()));
              refusals.add(
                  new Refusal(
                      name,
                      edit.origin(),
                      "its cell collides with "
                          + (rival != null && !rival.equals(edit)
                              ? "the edit of " + rival.origin()
                              : "another cell")
                          + ": `"
                          + output.columnName(collision.column())
                          + "` at "
                          + other));
            });
    if (!refusals.isEmpty() || ordered.isEmpty()) {
      return new Result(text, List.of(), List.of(), refusals);
    }
    String rewritten = synthesis.document();
    verify(name, table, synthesis, rewritten, ordered, refusals);
    return refusals.isEmpty()
        ? new Result(rewritten, synthesis.changes(), ordered, List.of())
        : new Result(text, List.of(), List.of(), refusals);
  }

  private @Nullable String fault(CellEdit edit, boolean isCell, String text) {
    if (!output.updatable().contains(edit.column())) {
      return notUpdatable(output, edit.column());
    }
    if (!isCell || !edit.span().textIn(text).equals(edit.oldValue())) {
      return "the view has no `"
          + output.columnName(edit.column())
          + "` "
          + Texts.quote(edit.oldValue())
          + " at "
          + edit.span()
          + "; the program or the row has changed since the extraction";
    }
    if (edit.span().splitsPairIn(text)
        || edit.newValue().codePoints().anyMatch(CharSet.SURROGATES::contains)) {
      return "it would leave half of a character";
    }
    if (undecoded(edit.newValue()) > undecoded(edit.oldValue())) {
      return Texts.quote(edit.newValue())
          + " has U+FFFD, which stands for a character that was lost when something was read in the"
          + " wrong encoding; save the table or map as UTF-8 or XLSX, and type the character again";
    }
    return replay.isDeclared(edit.column(), edit.newValue()) ? null : outsideDomain(edit);
  }

  private static long undecoded(String value) {
    return value.indexOf('\uFFFD') < 0 ? 0 : value.chars().filter(c -> c == '\uFFFD').count();
  }

  public static String notUpdatable(Output output, int column) {
    return "`" + output.columnName(column) + "` is not updatable";
  }

  private String outsideDomain(CellEdit edit) {
    return Texts.quote(edit.newValue())
        + " is outside the domain of `"
        + output.columnName(edit.column())
        + "`";
  }

  /**
   * A value that is extracted again is in the default domain, so that is only worked out to explain
   * a failure.
   */
  private void verify(
      String name,
      Table table,
      Synthesis synthesis,
      String rewritten,
      List<CellEdit> edits,
      List<Refusal> refusals) {
    Optional<Replay.Breach> before = replay.breach(table.document());
    Optional<Replay.Breach> breach = before.or(() -> replay.breach(rewritten));
    if (breach.isPresent()) {
      refusals.add(
          new Refusal(
              name,
              edits.get(0).origin(),
              "the document "
                  + (before.isPresent() ? "breaks" : "would break")
                  + " `@assume "
                  + breach.get().assumption()
                  + "` of `"
                  + breach.get().view().name()
                  + "`: two rows share the key at "
                  + breach.get().key()));
      return;
    }
    Table after = replay.extract(rewritten);
    Synthesis.Difference difference = synthesis.compare(after);
    if (difference.isEmpty()) {
      return;
    }
    edits.stream()
        .filter(
            edit ->
                domains
                    .computeIfAbsent(edit.column(), column -> Domain.of(output, column))
                    .filter(domain -> !domain.contains(edit.newValue()))
                    .isPresent())
        .forEach(edit -> refusals.add(new Refusal(name, edit.origin(), outsideDomain(edit))));
    if (refusals.isEmpty()) {
      boolean lost = !difference.lost().isEmpty();
      Table side = lost ? table : after;
      int row = (lost ? difference.lost() : difference.gained()).get(0);
      int at =
          IntStream.range(0, side.width())
              .mapToObj(column -> side.span(row, column))
              .filter(Objects::nonNull)
              .mapToInt(Span::begin)
              .min()
              .orElse(0);
      int nearest =
          IntStream.range(0, edits.size())
              .boxed()
              .min(
                  Comparator.comparingInt(
                      i ->
                          Math.abs(
                              (lost ? edits.get(i).span() : synthesis.newSpan(i)).begin() - at)))
              .orElseThrow();
      refusals.add(
          new Refusal(
              name,
              edits.get(nearest).origin(),
              "extracting again would not give the edited table: the row "
                  + Narration.row(side, row, true)
                  + " would be "
                  + (lost ? "lost" : "gained")));
    }
  }
}
