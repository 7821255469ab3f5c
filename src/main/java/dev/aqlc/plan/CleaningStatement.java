package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Verb;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An {@code update}, {@code replace} or {@code redact}.
 *
 * @param target its view, with what the view's tags say
 * @param selected the rows of the view that pass its filters
 * @param rows those rows, each followed by the value of every assignment
 */
public record CleaningStatement(
    Verb verb,
    Output target,
    List<CleaningStatement.Assignment> assignments,
    List<Filter> filters,
    Operator selected,
    Operator rows,
    SourceRange range) {
  /** {@code column = value}. */
  public record Assignment(int column, Scalar value) {}

  public int line() {
    return range.start().line();
  }

  /** The column of {@link #rows} that holds an assignment's value. */
  public int valueColumn(int assignment) {
    return target.view().width() + assignment;
  }

  /** Such as "redact Phones (line 7)". */
  @Override
  public String toString() {
    return verb + " " + target.name() + " (line " + line() + ")";
  }

  /**
   * The views that edits are verified on: those of every {@code update} and {@code replace}, once
   * each.
   */
  public static List<Output> verifiedViews(List<CleaningStatement> statements) {
    Map<String, Output> views = new LinkedHashMap<>();
    statements.stream()
        .filter(statement -> statement.verb != Verb.REDACT)
        .forEach(statement -> views.putIfAbsent(statement.target.name(), statement.target));
    return List.copyOf(views.values());
  }
}
