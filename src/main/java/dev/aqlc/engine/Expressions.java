package dev.aqlc.engine;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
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
    if (scalar instanceof Scalar.Field field) {
      return row[offset + field.column()];
    }
    if (scalar instanceof Scalar.Constant constant) {
      return constants.cell(constant.value());
    }
    if (scalar instanceof Scalar.Text text) {
      return value(text.span(), row, offset);
    }
    if (scalar instanceof Scalar.Context context) {
      long span = value(context.span(), row, offset);
      return span < 0
          ? Cells.NULL
          : context.left()
              ? leftContext(context, Cells.begin(span))
              : rightContext(context, Cells.end(span));
    }
    List<Scalar> arguments = scalar.arguments();
    long first = value(arguments.get(0), row, offset);
    long second = value(arguments.get(1), row, offset);
    if (first < 0 || second < 0) {
      return Cells.NULL;
    }
    return Cells.of(
        scalar instanceof Scalar.Between between
            ? Cells.toSpan(first).between(Cells.toSpan(second), between.ignoreOrder())
            : Cells.toSpan(first).combine(Cells.toSpan(second)));
  }

  private long leftContext(Scalar.Context context, int end) {
    if (!context.inTokens() || context.size() == 0) {
      return Cells.span(Math.max(0, end - context.size()), end);
    }
    int before = document.tokens().beginningBefore(end);
    return Cells.span(
        before == 0 ? end : document.tokens().begin(Math.max(0, before - context.size())), end);
  }

  private long rightContext(Scalar.Context context, int begin) {
    if (!context.inTokens() || context.size() == 0) {
      return Cells.span(begin, (int) Math.min(document.to, (long) begin + context.size()));
    }
    long last = document.tokens().endedBy(begin) + (long) context.size() - 1;
    return Cells.span(
        begin, last < document.tokens().size() ? document.tokens().end((int) last) : document.to);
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
    if (filter instanceof Filter.Binary binary) {
      long first = value(binary.first(), row, 0);
      long second = value(binary.second(), row, 0);
      return first == Cells.NULL || second == Cells.NULL
          ? UNKNOWN
          : relates(binary, first, second) ? TRUE : FALSE;
    }
    if (filter instanceof Filter.Not not) {
      return TRUE - truth(not.operand(), row);
    }
    if (filter instanceof Filter.Junction junction) {
      int result = junction.all() ? TRUE : FALSE;
      for (Filter operand : junction.operands()) {
        result =
            junction.all()
                ? Math.min(result, truth(operand, row))
                : Math.max(result, truth(operand, row));
      }
      return result;
    }
    long value = value(filter.arguments().get(0), row, 0);
    if (filter instanceof Filter.IsNull) {
      return value == Cells.NULL ? TRUE : FALSE;
    }
    if (value == Cells.NULL) {
      return UNKNOWN;
    }
    return (filter instanceof Filter.Finds finds
            ? finds(finds, subject(value))
            : Boolean.TRUE.equals(object(value)))
        ? TRUE
        : FALSE;
  }

  private boolean relates(Filter.Binary filter, long first, long second) {
    if (filter instanceof Filter.Spans spans) {
      return spans.order().test(Cells.toSpan(first), Cells.toSpan(second));
    }
    if (filter instanceof Filter.Follows follows) {
      int distance = Cells.begin(second) - Cells.end(first);
      if (follows.inTokens() && distance > 0) {
        distance =
            document.tokens().beginningBefore(Cells.begin(second))
                - document.tokens().endedBy(Cells.end(first));
      }
      return distance >= follows.min() && distance <= follows.max();
    }
    return ((Filter.SameValue) filter).isComparable()
        && Objects.equals(object(first), object(second));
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
