package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.aqlc.collect.IndexedList;
import dev.aqlc.corpus.Attachments;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.Synthesis;
import dev.aqlc.stability.search.Domain;
import dev.aqlc.writeback.Placement.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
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
   * @param counts what became of the cells, if that is more than that each change changed one
   * @param notes what was written although it is not as it should be
   */
  public record Result(
      String text,
      List<Synthesis.Change> changes,
      List<CellEdit> edits,
      List<Refusal> refusals,
      @Nullable Counts counts,
      List<String> notes) {
    public Result(
        String text, List<Synthesis.Change> changes, List<CellEdit> edits, List<Refusal> refusals) {
      this(text, changes, edits, refusals, null, List.of());
    }
  }

  /** More edits than this are packed. */
  private static final int MANY = 50_000;

  private final Output output;
  private final Replay replay;
  private final Attachments attachments;
  private final Map<Integer, Optional<Domain>> domains = new ConcurrentHashMap<>();

  public Rewriter(Output output, int maxRows, Attachments attachments) {
    this(
        output,
        attachments,
        new Replay(
            output, Dag.of(output.view()), Engine.withUserCode(List.of(output.view()), maxRows)));
  }

  private Rewriter(Output output, Attachments attachments, Replay replay) {
    this.output = output;
    this.attachments = attachments;
    this.replay = replay;
  }

  /** For other documents, on the same engine. */
  public Rewriter with(Attachments others) {
    return new Rewriter(output, others, replay);
  }

  public Output output() {
    return output;
  }

  public Table extract(String name, String text) {
    return replay.extract(text, attachments.of(name));
  }

  /** The edits that a function for each column makes to a table. */
  public List<CellEdit> edits(Table table, Map<Integer, UnaryOperator<String>> functions) {
    List<CellEdit> edits = table.size() > MANY ? new CellEdits() : new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      for (Map.Entry<Integer, UnaryOperator<String>> function : functions.entrySet()) {
        Span span = table.span(row, function.getKey());
        String old = table.text(row, function.getKey());
        String value =
            old == null
                ? null
                : requireNonNull(function.getValue().apply(old), "an update function gave null");
        if (old != null && value != null && !value.equals(old)) {
          edits.add(
              new CellEdit(
                  span == null ? "the cell " + Texts.quote(old) : "at " + span,
                  function.getKey(),
                  requireNonNullElse(span, CellEdit.NOWHERE),
                  old,
                  value));
        }
      }
    }
    return edits;
  }

  /** The table is that of the document, whose name is only for messages. */
  public Result rewrite(String name, Table table, List<CellEdit> edits) {
    String text = table.document();
    EditOrder sorted = new EditOrder(edits, table, output.updatable());
    int[] order = sorted.order;
    int[] rows = sorted.rows;
    Map<Integer, Refusal> faults = new TreeMap<>();
    // The accepted edits are moved to the front of the two arrays.
    int accepted = 0;
    for (int at = 0; at < order.length; at++) {
      CellEdit edit = edits.get(order[at]);
      CellEdit first =
          accepted > 0 && sorted.shareCell(accepted - 1, at)
              ? edits.get(order[accepted - 1])
              : null;
      String fault =
          first != null && !first.newValue().equals(edit.newValue())
              ? "it collides with " + first.origin() + ", which gives the same cell another value"
              : fault(edit, rows[at], table);
      if (fault != null) {
        faults.put(order[at], new Refusal(name, edit.origin(), fault));
      } else if (first == null && !edit.oldValue().equals(edit.newValue())) {
        order[accepted] = order[at];
        rows[accepted++] = rows[at];
      }
    }
    List<Refusal> refusals = new ArrayList<>(faults.values());
    List<CellEdit> ordered = IndexedList.of(accepted, at -> edits.get(order[at]));
    Synthesis synthesis =
        new Synthesis(
            table,
            IndexedList.of(
                accepted,
                at -> {
                  CellEdit edit = ordered.get(at);
                  return new Synthesis.Change(
                      rows[at],
                      edit.column(),
                      edit.span(),
                      requireNonNull(Placement.spelling(edit, rows[at], table)));
                }));
    synthesis
        .collision()
        .ifPresent(
            collision -> {
              Span other = collision.span();
              CellEdit rival =
                  ordered.stream()
                      .filter(
                          each -> each.column() == collision.column() && each.span().equals(other))
                      .findFirst()
                      .orElse(null);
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

  /** The row is -1 if the view has no such cell. */
  private @Nullable String fault(CellEdit edit, int row, Table table) {
    if (!output.updatable().contains(edit.column())) {
      return notUpdatable(output, edit.column());
    }
    if (edit.span().equals(CellEdit.NOWHERE)) {
      return Placement.ELSEWHERE;
    }
    if (row < 0 || !edit.oldValue().equals(table.text(row, edit.column()))) {
      return "the view has no `"
          + output.columnName(edit.column())
          + "` "
          + Texts.quote(edit.oldValue())
          + " at "
          + edit.span()
          + "; the program or the row has changed since the extraction";
    }
    String misplaced = Placement.fault(edit, row, table, true);
    return misplaced != null
        ? misplaced
        : replay.isDeclared(edit.column(), edit.newValue()) ? null : outsideDomain(edit);
  }

  public static String notUpdatable(Output output, int column) {
    return "`"
        + output.columnName(column)
        + "` is not updatable; `aqlc explain` shows which columns are";
  }

  private String outsideDomain(CellEdit edit) {
    return Texts.quote(edit.newValue())
        + " is outside the domain of `"
        + output.columnName(edit.column())
        + "`; to write what the rule does not match, use a `replace` or `redact` statement";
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
    Optional<Replay.Breach> before = replay.breach(table.document(), table.metadata());
    Metadata moved = synthesis.metadata();
    Optional<Replay.Breach> breach = before.or(() -> replay.breach(rewritten, moved));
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
    Table after = replay.extract(rewritten, moved);
    Synthesis.Difference difference = synthesis.compare(after);
    if (difference.isEmpty()) {
      if (synthesis.changes().stream()
          .anyMatch(change -> table.source(change.row(), change.column()) == null)) {
        Map<Address, String> texts = Placement.texts(after);
        for (int i = 0; i < edits.size(); i++) {
          CellEdit edit = edits.get(i);
          Optional.of(texts.getOrDefault(new Address(edit.column(), synthesis.newSpan(i)), ""))
              .filter(read -> !read.equals(edit.newValue()))
              .ifPresent(
                  read ->
                      refusals.add(
                          new Refusal(
                              name,
                              edit.origin(),
                              "once detagged, the new value would read " + Texts.quote(read))));
        }
      }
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
      int nearest = synthesis.nearestTo(side, row, lost);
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
