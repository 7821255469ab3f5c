package dev.aqlc.corpus;

import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The records of a CSV or TSV file, quoted as in RFC 4180. The libraries give no offsets within a
 * record, and write all of it afresh.
 */
final class DelimitedRecords implements RecordSyntax {
  private final char separator;
  private final Layout layout;
  private final List<String> header;

  /** Throws {@link RecordSyntax.Malformed} unless the header has each wanted field. */
  DelimitedRecords(String header, char separator, Layout layout) {
    this.separator = separator;
    this.layout = layout;
    this.header = split(header, List.of()).stream().map(field -> field.text().strip()).toList();
    for (String field : layout.fields()) {
      if (!this.header.contains(field)) {
        throw new Malformed(
            "its first row names no field `"
                + field
                + "`"
                + Spelling.nearest(field, this.header)
                    .map(meant -> "; did you mean `" + meant + "`?")
                    .orElse(""));
      }
    }
  }

  /**
   * A comma, unless the first line has only semicolons, as spreadsheets write in some countries.
   */
  static char separatorOf(Layout.Format format, String start) {
    String line = start.lines().findFirst().orElse("").replaceAll("\"[^\"]*\"", "");
    return format == Layout.Format.TSV
        ? '\t'
        : line.contains(";") && !line.contains(",") ? ';' : ',';
  }

  @Override
  public Parsed parse(String record) {
    if (record.equals("\n") || record.equals("\r\n")) {
      return new Parsed(List.of(), Map.of());
    }
    List<Field> fields = split(record, header);
    if (fields.size() != header.size()) {
      throw new Malformed(
          "it has "
              + Texts.count(fields.size(), "field")
              + ", and the first row has "
              + header.size());
    }

    Map<String, Object> columns = new HashMap<>();
    fields.stream()
        .filter(field -> layout.columns().contains(field.name()))
        .forEach(field -> columns.putIfAbsent(field.name(), field.text()));
    return new Parsed(
        fields.stream().filter(field -> layout.fields().contains(field.name())).toList(), columns);
  }

  private List<Field> split(String record, List<String> names) {
    int end = record.length() - (record.endsWith("\r\n") ? 2 : record.endsWith("\n") ? 1 : 0);
    List<Field> fields = new ArrayList<>();
    for (int at = 0; at <= end; at++) {
      String name = fields.size() < names.size() ? names.get(fields.size()) : "";
      boolean isQuoted = at < end && record.charAt(at) == '"';
      Field field = isQuoted ? quoted(name, record, at + 1, end) : bare(name, record, at, end);
      fields.add(field);
      at = field.offsets().applyAsInt(field.text().length()) + (isQuoted ? 1 : 0);
      if (at < end && record.charAt(at) != separator) {
        throw new Malformed(
            isQuoted
                ? "a field has text after its closing quote"
                : "it has a CR outside quotes that ends no line");
      }
    }
    return fields;
  }

  private static Field quoted(String name, String record, int begin, int end) {
    StringBuilder text = new StringBuilder();
    IntStream.Builder offsets = IntStream.builder();
    int at = begin;
    for (;
        at < end && (record.charAt(at) != '"' || record.startsWith("\"\"", at));
        at += record.charAt(at) == '"' ? 2 : 1) {
      offsets.add(at);
      text.append(record.charAt(at));
    }
    if (at >= end) {
      throw new Malformed("a quotation is not closed");
    }
    int[] table = offsets.add(at).build().toArray();
    return new Field(
        name,
        text.toString(),
        offset -> table[offset],
        splices ->
            splices.stream()
                .map(
                    splice ->
                        new Document.Splice(
                            splice.begin(), splice.end(), splice.text().replace("\"", "\"\"")))
                .toList());
  }

  /**
   * It gets quotes if its new text needs them. So does an only field that becomes empty, which
   * would be a blank line.
   */
  private Field bare(String name, String record, int begin, int limit) {
    int at = begin;
    while (at < limit && record.charAt(at) != separator && record.charAt(at) != '\r') {
      at++;
    }
    int end = at;
    return new Field(
        name,
        record.substring(begin, end),
        offset -> begin + offset,
        splices -> {
          String text = Document.spliced(record, begin, end, splices);
          boolean needsQuotes =
              text.isEmpty()
                  ? begin == 0 && end == limit
                  : text.startsWith("\"")
                      || splices.stream()
                          .flatMapToInt(splice -> splice.text().chars())
                          .anyMatch(
                              c ->
                                  c == separator
                                      || c == '\n'
                                      || c == '\r'
                                      || (c == '"' && separator != '\t'));
          return needsQuotes
              ? List.of(new Document.Splice(begin, end, '"' + text.replace("\"", "\"\"") + '"'))
              : splices;
        });
  }
}
