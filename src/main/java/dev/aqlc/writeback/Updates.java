package dev.aqlc.writeback;

import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.replay.JointEdit;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.Synthesis;
import dev.aqlc.syntax.Verb;
import dev.aqlc.writeback.Placement.Address;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Verifies the edits of {@code update} and {@code replace} on one document, as if there were no
 * redactions. It is thread-safe.
 */
final class Updates {
  private final List<Output> views;
  private final List<String> names;
  private final List<Replay> replays;
  private final Engine engine;
  private final boolean mayQuote;

  Updates(List<Output> views, Engine engine, boolean mayQuote) {
    this.views = views;
    this.engine = engine;
    this.mayQuote = mayQuote;
    names = views.stream().map(Output::name).toList();
    replays = views.stream().map(view -> new Replay(view, Dag.of(view.view()), engine)).toList();
  }

  /** {@code before} has a table for each view. */
  List<Refusal> verify(
      String name,
      List<Table> before,
      List<Redaction.Cell> cells,
      List<CleaningStatement> statements) {
    if (cells.isEmpty()) {
      return List.of();
    }
    String text = before.get(0).document();
    List<Map<Address, Integer>> rows = before.stream().map(Placement::rows).toList();
    List<Redaction.Cell> sorted =
        cells.stream().sorted(Comparator.comparing(Redaction.Cell::span, Span.ORDER)).toList();
    List<JointEdit.Edit> edits = new ArrayList<>();
    List<Refusal> refusals = new ArrayList<>();
    for (int i = 0; i < sorted.size() && refusals.size() < StatementPass.MAX_REFUSALS; i++) {
      Redaction.Cell cell = sorted.get(i);
      CellEdit edit = cell.edit();
      CleaningStatement statement = statements.get(cell.order());
      int view = names.indexOf(statement.target().name());
      if (i > 0 && sorted.get(i - 1).span().collides(cell.span())) {
        refusals.add(
            refusal(
                name,
                text,
                cell,
                "it collides with an edit of " + sorted.get(i - 1).edit().origin()));
      }
      if (statement.verb() == Verb.UPDATE
          && !replays.get(view).isDeclared(edit.column(), edit.newValue())) {
        refusals.add(
            refusal(
                name,
                text,
                cell,
                (mayQuote ? Texts.quote(edit.newValue()) : "the new value")
                    + " is outside the domain of `"
                    + statement.target().columnName(edit.column())
                    + "`; `replace` and `redact` may write it"));
      }
      edits.add(
          new JointEdit.Edit(
              view,
              new Synthesis.Change(
                  rows.get(view).getOrDefault(new Address(edit.column(), edit.span()), -1),
                  edit.column(),
                  edit.span(),
                  cell.written()),
              statement.verb() == Verb.REPLACE));
    }
    return refusals.isEmpty() ? replay(name, before, sorted, edits).stream().toList() : refusals;
  }

  private Optional<Refusal> replay(
      String name, List<Table> before, List<Redaction.Cell> cells, List<JointEdit.Edit> edits) {
    String text = before.get(0).document();
    JointEdit joint = new JointEdit(before, edits);
    Synthesis synthesis = joint.synthesis();
    List<Table> after = new ArrayList<>();
    JointEdit.Fault fault =
        joint
            .fault(
                (document, metadata) -> {
                  after.addAll(
                      engine.extract(
                          views.stream().map(Output::view).toList(), document, metadata));
                  return after;
                })
            .orElse(null);
    if (fault != null) {
      return Optional.of(explain(name, before.get(fault.view()), fault, cells, synthesis));
    }
    for (Replay replay : replays) {
      Replay.Breach breach =
          replay
              .breach(text, before.get(0).metadata())
              .or(() -> replay.breach(after.get(0).document(), after.get(0).metadata()))
              .orElse(null);
      if (breach != null) {
        return Optional.of(
            new Refusal(
                name,
                cells.get(0).edit().origin(),
                "before or after the edits, the document breaks `@assume "
                    + breach.assumption()
                    + "` of `"
                    + breach.view().name()
                    + "`: two rows share the key at "
                    + breach.key()));
      }
    }
    Map<Integer, Map<Address, String>> texts = new HashMap<>();
    for (int i = 0; i < edits.size(); i++) {
      JointEdit.Edit edit = edits.get(i);
      if (before.get(edit.view()).source(edit.change().row(), edit.change().column()) == null) {
        String read =
            texts
                .computeIfAbsent(edit.view(), view -> Placement.texts(after.get(view)))
                .get(new Address(edit.change().column(), synthesis.newSpan(i)));
        if (read != null && !read.equals(cells.get(i).edit().newValue())) {
          return Optional.of(
              refusal(
                  name, text, cells.get(i), "once detagged, the new value would read otherwise"));
        }
      }
    }
    return Optional.empty();
  }

  /** The edit nearest to the fault is blamed. */
  private Refusal explain(
      String name,
      Table before,
      JointEdit.Fault fault,
      List<Redaction.Cell> cells,
      Synthesis synthesis) {
    Output view = views.get(fault.view());
    Synthesis.Collision collision = fault.collision();
    if (collision != null) {
      Redaction.Cell cell =
          cells.stream()
              .filter(each -> each.span().equals(collision.change().span()))
              .findFirst()
              .orElseThrow();
      return refusal(
          name,
          before.document(),
          cell,
          "its cell collides with `"
              + view.name()
              + "."
              + view.columnName(collision.column())
              + "` at "
              + collision.span());
    }
    boolean lost = !fault.difference().lost().isEmpty();
    Table side = lost ? before : fault.after();
    int row = (lost ? fault.difference().lost() : fault.difference().gained()).get(0);
    int nearest = synthesis.nearestTo(side, row, lost);
    return refusal(
        name,
        before.document(),
        cells.get(nearest),
        "`"
            + view.name()
            + "` would "
            + (lost ? "lose " : "gain ")
            + (mayQuote ? "the row " + Narration.row(side, row, true) : "a row"));
  }

  private static Refusal refusal(String name, String text, Redaction.Cell cell, String reason) {
    return new Refusal(name, cell.edit().origin() + StatementPass.place(text, cell.span()), reason);
  }
}
