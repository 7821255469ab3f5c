package dev.aqlc.plan;

import dev.aqlc.regex.Regex;
import dev.aqlc.syntax.Statement;
import java.util.List;
import java.util.Map;

/**
 * An output view, with what its tags say.
 *
 * @param updatable the columns that may be edited
 * @param domains the declared domain of a column, if it has one
 */
public record Output(
    String name,
    Operator.View view,
    List<Integer> updatable,
    Map<Integer, Regex> domains,
    Statement.CreateView syntax) {
  public List<Column> columns() {
    return view.columns();
  }

  public String columnName(int column) {
    return columns().get(column).name();
  }

  public String file() {
    return view.range().source().name();
  }
}
