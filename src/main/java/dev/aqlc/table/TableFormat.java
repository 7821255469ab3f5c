package dev.aqlc.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.Digests;
import dev.aqlc.source.Texts;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Version 1 of the exported table; docs/tables.md describes it. The binder refuses column names
 * that look like the headings which write-back needs.
 */
final class TableFormat {
  static final String VERSION = "v1";

  static final String DOC = "aqlc.doc";
  static final String CONTEXT = "aqlc.context";
  static final String VIEW = "aqlc.view";
  static final String EXACT = "aqlc.exact";
  static final String DIGEST = "aqlc.digest";
  static final String FORMAT = "aqlc.format";

  private static final int CONTEXT_LENGTH = 30;
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\t\r]");

  private TableFormat() {}

  static List<String> header(Output output) {
    List<String> header = new ArrayList<>(List.of(DOC));
    header.addAll(output.view().columnNames());
    header.add(CONTEXT);
    output
        .view()
        .columnNames()
        .forEach(name -> header.addAll(List.of(name + ".begin", name + ".end", name + ".old")));
    header.addAll(List.of(VIEW, EXACT, DIGEST, FORMAT));
    return header;
  }

  /** The cells under {@link #header}. */
  static List<String> record(
      Output output, Extracted extracted, String digest, Reading reading, int row) {
    Table table = extracted.tables().get(0);
    List<String> values =
        IntStream.range(0, table.width())
            .mapToObj(c -> Objects.requireNonNullElse(table.text(row, c), ""))
            .toList();
    List<String> cells = new ArrayList<>(List.of(extracted.name()));
    cells.addAll(values);
    cells.add(context(output, table, row));
    for (int c = 0; c < table.width(); c++) {
      Span span = table.span(row, c);
      cells.addAll(
          span == null
              ? List.of("", "")
              : List.of(
                  Integer.toString(extracted.document().decodedOffset(span.begin())),
                  Integer.toString(extracted.document().decodedOffset(span.end()))));
      cells.add(values.get(c));
    }
    cells.addAll(
        List.of(
            output.name(),
            values.stream()
                .map(value -> "/" + URLEncoder.encode(value, UTF_8))
                .collect(joining("", "x", "")),
            digest,
            format(reading)));
    return cells;
  }

  /** The values in an {@link #EXACT} cell, which no spreadsheet takes for anything but text. */
  static Optional<List<String>> exactValues(String cell) {
    try {
      return cell.startsWith("x/")
          ? Optional.of(
              Arrays.stream(cell.substring(2).split("/", -1))
                  .map(value -> URLDecoder.decode(value, UTF_8))
                  .toList())
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  static String digest(String text) {
    return "sha256:" + Digests.of(text);
  }

  private static String format(Reading reading) {
    return VERSION
        + (reading.crlfAsLf() ? " crlf" : "")
        + (reading.encoding() == null ? "" : " encoding=" + reading.encoding().name());
  }

  /** How the documents were read, or nothing if this is not a format that is known here. */
  static Optional<Reading> reading(String format) {
    Matcher matcher =
        Pattern.compile(VERSION + "( crlf)?(?: encoding=([A-Za-z0-9][\\w.:+-]*))?").matcher(format);
    return !matcher.matches()
            || (matcher.group(2) != null && !Charset.isSupported(matcher.group(2)))
        ? Optional.empty()
        : Optional.of(
            new Reading(
                matcher.group(2) == null ? null : Charset.forName(matcher.group(2)),
                matcher.group(1) != null));
  }

  /** Some text around the row's first cell, an updatable one if there is one. */
  private static String context(Output output, Table table, int row) {
    String text = table.document();
    return Stream.concat(output.updatable().stream(), IntStream.range(0, table.width()).boxed())
        .map(column -> table.span(row, column))
        .filter(Objects::nonNull)
        .findFirst()
        .map(
            span -> {
              String value =
                  span.end() - span.begin() > 2 * CONTEXT_LENGTH ? "..." : span.textIn(text);
              String around =
                  text.substring(Math.max(0, span.begin() - CONTEXT_LENGTH), span.begin())
                      + "["
                      + value
                      + "]"
                      + text.substring(
                          span.end(), Math.min(text.length(), span.end() + CONTEXT_LENGTH));
              StringBuilder line = new StringBuilder("...");
              around.codePoints().forEach(c -> line.appendCodePoint(Texts.isVisible(c) ? c : ' '));
              return line.append("...").toString();
            })
        .orElse("");
  }

  /**
   * In CSV, a cell that a spreadsheet would run gets an apostrophe before it. So does one that
   * would lose its own.
   */
  static String guard(String cell) {
    return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
  }

  static String unguard(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
