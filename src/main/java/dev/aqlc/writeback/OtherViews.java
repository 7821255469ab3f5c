package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Tally;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.replay.Synthesis;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Notices when edits to one view change another output view. A verdict is about one view alone, so
 * this is no fault, but it has to be said. It is thread-safe.
 */
final class OtherViews {
  private final List<Output> outputs;
  private final List<Operator.View> views;
  private final Engine engine;

  OtherViews(List<Output> outputs, int maxRows) {
    this.outputs = outputs;
    this.views = outputs.stream().map(Output::view).toList();
    this.engine = Engine.withUserCode(views, maxRows);
  }

  void compare(String name, String before, Metadata metadata, Rewriter.Result result, Tally tally) {
    if (views.isEmpty()) {
      return;
    }
    try {
      List<Table> old = engine.extract(views, before, metadata);
      List<Table> fresh =
          engine.extract(
              views, result.text(), new Synthesis(old.get(0), result.changes()).metadata());
      for (int v = 0; v < views.size(); v++) {
        String message =
            "the edits also change the output view `" + outputs.get(v).name() + "` in {}: ";
        difference(old.get(v), fresh.get(v), result.changes())
            .ifPresent(example -> tally.add(message, name, example));
      }
    } catch (CannotEvaluate e) {
      tally.add(
          "could not tell whether the edits change other output views in {}: ",
          name,
          requireNonNull(e.getMessage()));
    }
  }

  /** Rows that have only moved are the same rows. */
  private static Optional<String> difference(
      Table old, Table fresh, List<Synthesis.Change> changes) {
    Synthesis.Difference difference = new Synthesis(old, changes).compare(fresh);
    if (!difference.isEmpty()) {
      return Optional.of(
          Stream.concat(
                  difference.lost().stream()
                      .limit(1)
                      .map(row -> "it loses " + Narration.row(old, row, true)),
                  difference.gained().stream()
                      .limit(1)
                      .map(row -> "it gains " + Narration.row(fresh, row, true)))
              .collect(joining(", and ")));
    }
    return IntStream.range(0, old.size())
        .filter(
            row ->
                IntStream.range(0, old.width())
                    .anyMatch(c -> !Objects.equals(old.text(row, c), fresh.text(row, c))))
        .mapToObj(
            row -> Narration.row(old, row, true) + " becomes " + Narration.row(fresh, row, false))
        .findFirst();
  }
}
