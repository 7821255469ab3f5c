package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.collect.Numbering;
import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.HostText;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.Values;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link Cells} of one evaluation stand for.
 *
 * <p>A value that is not a span is a negative number: the plan's constants come first, and computed
 * values below them as they turn up. A span of another text is a span beyond the document's end,
 * since all texts are laid out on one line with a unit between them. With the document "abc" and
 * the text "de":
 *
 * <pre>
 * offsets   0 1 2 3 | 4 5 6
 * a b c  |  d e        "e" is the cell 5..6
 * </pre>
 *
 * <p>So equal values are equal cells, and spans of two texts never touch, which lets joins index
 * them like any others. A text cell may also be the span that it copies.
 */
final class CellPool {
  /** A text, its first offset on the line, and what the matchers have learnt about it. */
  record Placed(HostText host, int base, Subject subject) {}

  private static final Numbering<Object> NO_VALUES = new Numbering<>();

  private final Constants constants;
  private final Metadata metadata;

  /** Most evaluations never need these, so they are made when the pool stops being plain. */
  private Numbering<Object> computed = NO_VALUES;

  private NavigableMap<Integer, Placed> texts = Collections.emptyNavigableMap();
  private Map<HostText, Placed> byContent = Map.of();
  final Placed document;

  /**
   * Whether there are only constants and spans of the document, whose cells are in order as
   * numbers.
   */
  private boolean plain = true;

  CellPool(String text, Metadata metadata, Constants constants) {
    this.constants = constants;
    this.metadata = metadata;
    document = new Placed(new HostText(text, null, null), 0, new Subject(text, 0, text.length()));
  }

  Metadata metadata() {
    return metadata;
  }

  boolean isOf(String text, Metadata others) {
    return document.subject().text.equals(text) && metadata.equals(others);
  }

  private void leavePlain() {
    if (plain) {
      plain = false;
      computed = new Numbering<>();
      texts = new TreeMap<>();
      byContent = new HashMap<>();
    }
  }

  boolean isPlain() {
    return plain;
  }

  boolean isInDocument(long cell) {
    return cell >= 0 && Cells.begin(cell) <= document.subject().to;
  }

  /** The text that a span lies in. */
  Placed textOf(long span) {
    return isInDocument(span) ? document : texts.floorEntry(Cells.begin(span)).getValue();
  }

  Excerpt excerpt(long span) {
    Placed text = textOf(span);
    return new Excerpt(
        text.host(), new Span(Cells.begin(span) - text.base(), Cells.end(span) - text.base()));
  }

  /** A cell that is not null as a span. Any value but a span is the whole of its own text. */
  Excerpt excerpt(long cell, Type type) {
    if (cell >= 0 && type != Type.TEXT) {
      return excerpt(cell);
    }
    String text = Values.text(requireNonNull(value(cell, Type.TEXT)));
    return place(new HostText(text, nameOf(text), null)).host().whole();
  }

  /** One of the {@link Values}. */
  @Nullable Object value(long cell, Type type) {
    if (cell >= 0) {
      return type == Type.SPAN
          ? excerpt(cell)
          : isInDocument(cell)
              ? document.subject().text.substring(Cells.begin(cell), Cells.end(cell))
              : excerpt(cell).text();
    }
    return cell == Cells.NULL
        ? null
        : cell >= -constants.size()
            ? constants.value(cell)
            : computed.get((int) (-cell - constants.size() - 1));
  }

  long cell(@Nullable Object value) {
    if (value == null) {
      return Cells.NULL;
    }
    if (value instanceof Excerpt excerpt) {
      return cell(place(excerpt.host()), excerpt.span());
    }
    Long constant = constants.cell(value);
    if (constant != null) {
      return constant;
    }
    leavePlain();
    return -1L - constants.size() - computed.number(value);
  }

  static long cell(Placed text, Span span) {
    return Cells.span(text.base() + span.begin(), text.base() + span.end());
  }

  Placed place(HostText host) {
    if (host.isDocument() || host.equals(document.host())) {
      return document;
    }
    Placed known = byContent.get(host);
    // A detagged text keeps its own way back, even where another text reads the same.
    if (known != null && (host.markup() == null || sameSource(host, known.host()))) {
      return known;
    }
    Placed last = texts.isEmpty() ? document : texts.lastEntry().getValue();
    long base = (long) last.base() + last.subject().to + 1;
    if (base + host.content().length() >= Integer.MAX_VALUE) {
      throw new CannotEvaluate(
          "the texts that the rules make from this document have more than 2,000 million characters"
              + " together",
          "");
    }
    Placed placed =
        new Placed(host, (int) base, new Subject(host.content(), 0, host.content().length()));
    leavePlain();
    texts.put(placed.base(), placed);
    byContent.put(host, placed);
    return placed;
  }

  private static boolean sameSource(HostText first, HostText second) {
    return first.markup() != null
        && second.markup() != null
        && first.markup().source().equals(second.markup().source());
  }

  /** The column of {@code Document} that holds the text, or else the text itself. */
  private String nameOf(String text) {
    return metadata.columns().entrySet().stream()
        .filter(column -> column.getValue().equals(text))
        .map(column -> "Document." + column.getKey())
        .sorted()
        .findFirst()
        .orElseGet(
            () ->
                text.length() <= 60
                    ? "'" + text + "'"
                    : "'"
                        + text.substring(0, text.offsetByCodePoints(0, 20))
                        + "...' #"
                        + Integer.toHexString(text.hashCode()));
  }

  /**
   * Null, then values that are not spans, then spans. It does not depend on when a value turned up.
   */
  int compare(long first, long second) {
    if (plain
        || first == second
        || first == Cells.NULL
        || second == Cells.NULL
        || (first < 0) != (second < 0)
        || isInDocument(first)
        || isInDocument(second)) {
      return Long.compare(first, second);
    }
    int order =
        first < 0
            ? Constants.compare(
                requireNonNull(value(first, Type.TEXT)), requireNonNull(value(second, Type.TEXT)))
            : Values.compare(excerpt(first), excerpt(second));
    return order != 0 ? order : Long.compare(first, second);
  }

  /** A row as {@link Values}. */
  List<@Nullable Object> values(Rows rows, int row, List<Type> types) {
    List<@Nullable Object> values = new ArrayList<>(rows.width);
    for (int c = 0; c < rows.width; c++) {
      values.add(value(rows.get(row, c), types.get(c)));
    }
    return values;
  }

  /** A value from outside as a cell of a type. A {@link Span} lies in the document. */
  long accept(@Nullable Object value, Type type, Supplier<String> what) {
    Object given = value instanceof Span span ? new Excerpt(document.host(), span) : value;
    if (given instanceof Excerpt excerpt
        && (excerpt.span().begin() < 0
            || excerpt.span().begin() > excerpt.span().end()
            || excerpt.span().end() > excerpt.host().content().length())) {
      throw new CannotEvaluate(
          what.get()
              + " is "
              + excerpt.span()
              + ", which is not a span of a text of "
              + Texts.count(excerpt.host().content().length(), "character"),
          "");
    }
    Object converted = given == null ? null : Values.convert(given, type);
    if (given != null && converted == null) {
      throw CannotEvaluate.quoting(
          what.get() + " is not of the type " + type,
          ": it is " + Texts.quote(Values.text(given)),
          null);
    }
    return cell(converted);
  }
}
