package dev.aqlc.stability.replay;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Expectation;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Span;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Runs the {@code @expect} tags of a program. */
public final class Expectations {
  private static final int MAX_SHOWN = 10;

  private record Found(int column, Span span) {}

  private Expectations() {}

  /** An error for each that fails, and a warning for each that cannot be run. */
  public static List<Diagnostic> check(Plan plan) {
    return outcomes(plan).stream().flatMap(Optional::stream).toList();
  }

  /** For each tag of the program in turn, whether it holds. */
  public static List<Boolean> holding(Plan plan) {
    return outcomes(plan).stream().map(Optional::isEmpty).toList();
  }

  /**
   * Whether all that held before a change still hold. A change of a regex or a tag leaves them in
   * their order.
   */
  public static boolean areKept(List<Boolean> before, Plan changed) {
    List<Boolean> after = holding(changed);
    return after.size() == before.size()
        && IntStream.range(0, after.size()).noneMatch(i -> before.get(i) && !after.get(i));
  }

  private static List<Optional<Diagnostic>> outcomes(Plan plan) {
    if (plan.expectations().isEmpty()) {
      return List.of();
    }
    return DeepStack.call(
        () -> {
          Engine engine =
              Engine.forShortTexts(
                  plan.expectations().stream().map(Expectation::view).toList(), Replay.MAX_ROWS);
          return plan.expectations().stream()
              .map(each -> outcome(each, engine).map(d -> d.about(each.view().name(), null)))
              .toList();
        });
  }

  private static Optional<Diagnostic> outcome(Expectation expectation, Engine engine) {
    Dag dag = Dag.of(expectation.view());
    if (!dag.all(Operator.External.class).isEmpty()) {
      return Optional.of(unchecked(expectation, "the view reads more of a document than its text"));
    }
    Optional<Missing> missing = dag.missing().stream().findFirst();
    if (missing.isPresent()) {
      return Optional.of(
          unchecked(expectation, missing.get() + " is not given").help(missing.get().advice()));
    }
    try {
      return compare(expectation, engine.extract(expectation.view(), expectation.text()));
    } catch (CannotEvaluate e) {
      return Optional.of(unchecked(expectation, String.valueOf(e.getMessage())));
    }
  }

  private static Diagnostic unchecked(Expectation expectation, String reason) {
    return Diagnostic.of(
        Code.UNCHECKED_EXPECTATION,
        expectation.range(),
        "this expectation is not checked, since " + reason);
  }

  private static Optional<Diagnostic> compare(Expectation expectation, Table table) {
    Set<Found> cells = new LinkedHashSet<>();
    for (int row = 0; row < table.size(); row++) {
      for (int column = 0; column < table.width(); column++) {
        Span span = table.span(row, column);
        if (span != null) {
          cells.add(new Found(column, span));
        }
      }
    }
    List<Expectation.Mark> missing =
        expectation.marks().stream()
            .filter(mark -> cells.stream().noneMatch(cell -> mark.covers(cell.column, cell.span)))
            .toList();
    List<Found> surplus =
        cells.stream()
            .filter(
                cell ->
                    expectation.marks().stream()
                        .noneMatch(mark -> mark.covers(cell.column, cell.span)))
            .toList();
    if (missing.isEmpty()
        && surplus.isEmpty()
        && (table.size() == 0 || !expectation.marks().isEmpty())) {
      return Optional.empty();
    }
    Diagnostic failure =
        Diagnostic.of(
            Code.EXPECTATION_FAILS,
            expectation.range(),
            "`"
                + expectation.view().name()
                + "` "
                + (expectation.marks().isEmpty()
                    ? "has "
                        + Texts.count(table.size(), "row")
                        + " in this text, and none is expected"
                    : "does not have the marked cells in this text"));
    if (!missing.isEmpty()) {
      failure =
          failure.note(
              "missing",
              list(
                  missing.stream().map(mark -> new Found(mark.column(), mark.span())).toList(),
                  expectation));
    }
    if (!surplus.isEmpty()) {
      failure = failure.note("surplus", list(surplus, expectation));
    }
    for (Expectation.Mark mark : missing) {
      String word = mark.span().textIn(expectation.text()).replaceFirst("(?s):.*|^[^:]*$", "");
      Optional<String> meant =
          word.isEmpty()
              ? Optional.empty()
              : Spelling.nearest(word, expectation.view().columnNames());
      if (meant.isPresent()) {
        return Optional.of(
            failure.help(
                "`"
                    + word
                    + "` is no column, so it counts as text; did you mean `"
                    + meant.get()
                    + "`?"));
      }
    }
    return Optional.of(failure);
  }

  private static String list(List<Found> cells, Expectation expectation) {
    return cells.stream()
            .limit(MAX_SHOWN)
            .map(
                cell ->
                    Texts.quote(cell.span.textIn(expectation.text()))
                        + " at "
                        + cell.span
                        + (cell.column == Expectation.ANY_COLUMN
                            ? ""
                            : " in `" + expectation.view().columnNames().get(cell.column) + "`"))
            .collect(joining(", "))
        + (cells.size() > MAX_SHOWN ? ", and " + (cells.size() - MAX_SHOWN) + " more" : "");
  }
}
