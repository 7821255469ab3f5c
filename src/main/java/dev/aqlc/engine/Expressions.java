package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Span;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Evaluates scalars and filters on the row that starts at an offset of an array. */
final class Expressions {
  /** Three-valued logic, in which And is the least and Or the greatest. */
  private static final int FALSE = 0;

  private static final int UNKNOWN = 1;
  private static final int TRUE = 2;

  final Subject document;
  private final Constants constants;
  private final Function<Extractor, Matches> matchers;

  Expressions(Subject document, Constants constants, Function<Extractor, Matches> matchers) {
    this.document = document;
    this.constants = constants;
    this.matchers = matchers;
  }

  @Nullable Object object(long cell) {
    return constants.value(cell, document.text);
  }

  /** A cell that is not null, as a text of its own. */
  Subject subject(long cell) {
    if (cell >= 0) {
      return cell == Cells.span(0, document.to)
          ? document
          : new Subject(document.text, Cells.begin(cell), Cells.end(cell));
    }
    String text = String.valueOf(object(cell));
    return new Subject(text, 0, text.length());
  }

  long value(Scalar scalar, long[] row, int offset) {
    return switch (scalar.kind()) {
      case FIELD -> row[offset + ((Scalar.Field) scalar).column()];
      case CONSTANT -> constants.cell(((Scalar.Constant) scalar).value());
      case TEXT -> value(((Scalar.Text) scalar).span(), row, offset);
      case CALL -> call((Scalar.Call) scalar, row, offset);
    };
  }

  private long call(Scalar.Call call, long[] row, int offset) {
    long[] cells = new long[call.arguments().size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = value(call.arguments().get(i), row, offset);
      if (cells[i] == Cells.NULL) {
        return Cells.NULL;
      }
    }
    Object result = call.function().evaluation().apply(new CallArguments(cells, this));
    return result == null ? Cells.NULL : Cells.of((Span) result);
  }

  boolean passes(List<Filter> filters, long[] row) {
    for (int i = 0; i < filters.size(); i++) {
      if (truth(filters.get(i), row) != TRUE) {
        return false;
      }
    }
    return true;
  }

  private int truth(Filter filter, long[] row) {
    return switch (filter.kind()) {
      case NOT -> TRUE - truth(((Filter.Not) filter).operand(), row);
      case JUNCTION -> junction((Filter.Junction) filter, row);
      case IS_NULL -> value(((Filter.IsNull) filter).value(), row, 0) == Cells.NULL ? TRUE : FALSE;
      case IS_TRUE ->
          test(((Filter.IsTrue) filter).value(), row, cell -> Boolean.TRUE.equals(object(cell)));
      case FINDS ->
          test(
              ((Filter.Finds) filter).value(),
              row,
              cell -> finds((Filter.Finds) filter, subject(cell)));
      case SPANS ->
          compare(
              (Filter.Spans) filter,
              row,
              (a, b) -> ((Filter.Spans) filter).order().test(Cells.toSpan(a), Cells.toSpan(b)));
      case FOLLOWS ->
          compare((Filter.Follows) filter, row, (a, b) -> follows((Filter.Follows) filter, a, b));
      case SAME_VALUE ->
          compare(
              (Filter.SameValue) filter,
              row,
              (a, b) ->
                  ((Filter.SameValue) filter).isComparable()
                      && Objects.equals(object(a), object(b)));
    };
  }

  private int junction(Filter.Junction junction, long[] row) {
    int result = junction.all() ? TRUE : FALSE;
    for (Filter operand : junction.operands()) {
      result =
          junction.all()
              ? Math.min(result, truth(operand, row))
              : Math.max(result, truth(operand, row));
    }
    return result;
  }

  private int test(Scalar scalar, long[] row, LongPredicate test) {
    long cell = value(scalar, row, 0);
    return cell == Cells.NULL ? UNKNOWN : test.test(cell) ? TRUE : FALSE;
  }

  /** A test on two cells that are not null. */
  private interface Comparison {
    boolean test(long first, long second);
  }

  private int compare(Filter.Binary filter, long[] row, Comparison comparison) {
    long first = value(filter.first(), row, 0);
    long second = value(filter.second(), row, 0);
    return first == Cells.NULL || second == Cells.NULL
        ? UNKNOWN
        : comparison.test(first, second) ? TRUE : FALSE;
  }

  private boolean follows(Filter.Follows follows, long first, long second) {
    int distance = Cells.begin(second) - Cells.end(first);
    if (follows.inTokens() && distance > 0) {
      distance =
          document.tokens().beginningBefore(Cells.begin(second))
              - document.tokens().endedBy(Cells.end(first));
    }
    return distance >= follows.min() && distance <= follows.max();
  }

  private boolean finds(Filter.Finds filter, Subject subject) {
    boolean[] found = {false};
    for (Extractor extractor : filter.extractors()) {
      matchers
          .apply(extractor)
          .find(
              subject,
              cells ->
                  found[0] |=
                      !filter.whole()
                          || cells[0]
                              == Cells.span(
                                  subject.tokens().begin(0),
                                  subject.tokens().end(subject.tokens().size() - 1)));
    }
    return found[0];
  }
}
