package dev.aqlc.function;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Scalar;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One call of a built-in, with its arguments checked against the parameters. An index is that of a
 * parameter.
 */
public interface Invocation {
  SourceRange range();

  Scalar scalar(int index);

  /** The value of every parameter in turn. */
  List<Scalar> scalars();

  int number(int index);

  /** The strings given for a parameter: none, one or several. */
  List<Name> strings(int index);

  /** The arguments given for a parameter, as they were written. */
  List<Expression> written(int index);

  List<Filter> predicates(int index);

  /** A regex as a formula without variables, matched left to right. */
  Formula regex(int index, @Nullable Name flags);

  Lookup dictionary(Name name, @Nullable Name flags);

  /** For a function that stands for other syntax. */
  Scalar bind(Expression expression);

  /** Every value given for a parameter. */
  List<Scalar> several(int index);

  /**
   * A value that is going to be compared. In a cleaning statement, a span then stands for its text.
   */
  Scalar compared(int index);

  /** A regex as it was written. */
  ParsedRegex parsed(int index);

  /** The pairs of a CSV or XLSX map. */
  Map<String, String> map(Name file);

  void warn(Diagnostic warning);
}
