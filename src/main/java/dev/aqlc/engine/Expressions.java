package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.UserFunction;
import dev.aqlc.plan.Values;
import dev.aqlc.source.Tokens;
import java.util.IdentityHashMap;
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

  final CellPool pool;
  private final Function<Extractor, Matches> matchers;
  private final boolean runsUserCode;
  private final IdentityHashMap<Scalar.Call, Integer> serials = new IdentityHashMap<>(1);

  Expressions(CellPool pool, Function<Extractor, Matches> matchers, boolean runsUserCode) {
    this.pool = pool;
    this.matchers = matchers;
    this.runsUserCode = runsUserCode;
  }

  /** A value, with a span as its text. */
  @Nullable Object object(long cell) {
    return pool.value(cell, Type.TEXT);
  }

  /**
   * A cell that is not null, as a text of its own. Offsets in it are those of the text that it lies
   * in.
   */
  Subject subject(long cell) {
    if (cell >= 0) {
      CellPool.Placed text = pool.textOf(cell);
      int begin = Cells.begin(cell) - text.base();
      int end = Cells.end(cell) - text.base();
      return begin == 0 && end == text.subject().to
          ? text.subject()
          : new Subject(text.subject().text, begin, end);
    }
    String text = String.valueOf(object(cell));
    return new Subject(text, 0, text.length());
  }

  /** The one gate before the user's code. */
  void requireAllowed(UserFunction function) {
    if (!runsUserCode) {
      throw new CannotEvaluate("the function `" + function.name() + "` is not run here", "");
    }
  }

  long value(Scalar scalar, long[] row, int offset) {
    // Nearly all are fields, and this test is much cheaper than asking for the kind.
    return scalar instanceof Scalar.Field field
        ? row[offset + field.column()]
        : computed(scalar, row, offset);
  }

  private long computed(Scalar scalar, long[] row, int offset) {
    return switch (scalar.kind()) {
      case FIELD -> row[offset + ((Scalar.Field) scalar).column()];
      case CONSTANT -> pool.cell(((Scalar.Constant) scalar).value());
      case TEXT -> value(((Scalar.Text) scalar).span(), row, offset);
      case CALL -> call((Scalar.Call) scalar, row, offset);
      case TRUTH -> asCell(truth(((Scalar.Truth) scalar).filter(), row, offset));
      case CASE -> choose((Scalar.Case) scalar, row, offset);
    };
  }

  private long asCell(int truth) {
    return truth == UNKNOWN ? Cells.NULL : pool.cell(truth == TRUE);
  }

  private long choose(Scalar.Case choice, long[] row, int offset) {
    int arm = 0;
    while (arm < choice.filters().size() && truth(choice.filters().get(arm), row, offset) != TRUE) {
      arm++;
    }
    return value(choice.results().get(arm), row, offset);
  }

  private long call(Scalar.Call call, long[] row, int offset) {
    long[] cells = new long[call.arguments().size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = value(call.arguments().get(i), row, offset);
      if (cells[i] == Cells.NULL && call.function().nullOnNull()) {
        return Cells.NULL;
      }
    }
    ScalarFunction function = call.function();
    CallArguments arguments =
        new CallArguments(
            call,
            cells,
            pool,
            function.reads() == ScalarFunction.Reads.STATE
                ? serials.merge(call, 1, Integer::sum) - 1
                : 0,
            matchers);
    if (function.user() != null) {
      requireAllowed(function.user());
      return pool.accept(
          function.evaluation().apply(arguments),
          call.type(),
          () -> "the result of `" + function.name() + "`");
    }
    Object result = function.evaluation().apply(arguments);
    return result instanceof Span span ? CellPool.cell(arguments.text(), span) : pool.cell(result);
  }

  boolean passes(List<Filter> filters, long[] row) {
    for (int i = 0; i < filters.size(); i++) {
      if (truth(filters.get(i), row, 0) != TRUE) {
        return false;
      }
    }
    return true;
  }

  private int truth(Filter filter, long[] row, int offset) {
    return switch (filter.kind()) {
      case NOT -> TRUE - truth(((Filter.Not) filter).operand(), row, offset);
      case JUNCTION -> junction((Filter.Junction) filter, row, offset);
      case IS_NULL ->
          value(((Filter.IsNull) filter).value(), row, offset) == Cells.NULL ? TRUE : FALSE;
      case IS_TRUE ->
          test(
              value(((Filter.IsTrue) filter).value(), row, offset),
              cell -> Boolean.TRUE.equals(object(cell)));
      case FINDS ->
          test(
              value(((Filter.Finds) filter).value(), row, offset),
              cell -> finds((Filter.Finds) filter, subject(cell)));
      case SPANS ->
          compare(
              (Filter.Spans) filter,
              row,
              offset,
              (a, b) -> ((Filter.Spans) filter).order().test(Cells.toSpan(a), Cells.toSpan(b)));
      case FOLLOWS ->
          compare(
              (Filter.Follows) filter,
              row,
              offset,
              (a, b) -> follows((Filter.Follows) filter, a, b));
      case SAME_VALUE ->
          compare(
              (Filter.SameValue) filter,
              row,
              offset,
              (a, b) ->
                  (((Filter.SameValue) filter).isComparable() || isOtherText(a))
                      && Objects.equals(object(a), object(b)));
      case GREATER ->
          compare(
              (Filter.Greater) filter,
              row,
              offset,
              (a, b) -> isGreater(((Filter.Greater) filter).first().type(), a, b));
    };
  }

  private boolean isOtherText(long cell) {
    return cell >= 0
        && !pool.isInDocument(cell)
        && pool.excerpt(cell).equals(pool.textOf(cell).host().whole());
  }

  private boolean isGreater(Type type, long first, long second) {
    return Values.compare(pool.value(first, type), pool.value(second, type)) > 0;
  }

  /** It stops at the first operand that decides it. */
  private int junction(Filter.Junction junction, long[] row, int offset) {
    int decisive = junction.all() ? FALSE : TRUE;
    int result = TRUE - decisive;
    for (int i = 0; i < junction.operands().size() && result != decisive; i++) {
      int operand = truth(junction.operands().get(i), row, offset);
      result = junction.all() ? Math.min(result, operand) : Math.max(result, operand);
    }
    return result;
  }

  private static int test(long cell, LongPredicate test) {
    return cell == Cells.NULL ? UNKNOWN : test.test(cell) ? TRUE : FALSE;
  }

  /** A test on two cells that are not null. */
  private interface Comparison {
    boolean test(long first, long second);
  }

  private int compare(Filter.Binary filter, long[] row, int offset, Comparison comparison) {
    long first = value(filter.first(), row, offset);
    long second = value(filter.second(), row, offset);
    return first == Cells.NULL || second == Cells.NULL
        ? UNKNOWN
        : comparison.test(first, second) ? TRUE : FALSE;
  }

  private boolean follows(Filter.Follows follows, long first, long second) {
    if (!together(first, second)) {
      return false;
    }
    int distance = distance(first, second, follows.inTokens());
    return distance >= follows.min() && distance <= follows.max();
  }

  /** Whether two spans lie in one text. */
  boolean together(long first, long second) {
    return pool.textOf(first).base() == pool.textOf(second).base();
  }

  /**
   * From the end of one span to the start of another in the same text. It is negative if they
   * overlap.
   */
  int distance(long first, long second, boolean inTokens) {
    int distance = Cells.begin(second) - Cells.end(first);
    if (!inTokens || distance <= 0) {
      return distance;
    }
    CellPool.Placed text = pool.textOf(first);
    Tokens tokens = text.subject().tokens();
    return tokens.beginningBefore(Cells.begin(second) - text.base())
        - tokens.endedBy(Cells.end(first) - text.base());
  }

  private boolean finds(Filter.Finds filter, Subject subject) {
    boolean[] found = {false};
    for (Extractor extractor : filter.extractors()) {
      if (!filter.whole()) {
        found[0] = found[0] || matchers.apply(extractor).occursIn(subject);
        continue;
      }
      matchers
          .apply(extractor)
          .find(
              subject,
              cells ->
                  found[0] |=
                      cells[0]
                          == Cells.span(
                              subject.tokens().begin(0),
                              subject.tokens().end(subject.tokens().size() - 1)));
    }
    return found[0];
  }
}
