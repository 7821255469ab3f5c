package dev.aqlc.corpus;

import static java.util.stream.Collectors.joining;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One line of JSON Lines. Gson says whether it is well formed; it has no offsets, so the strings
 * are then found by a scan of our own.
 *
 * <p>A field is named by its keys, joined by dots, and arrays are passed through: {@code
 * notes.text} is each {@code text} in the array {@code notes}. A key that occurs twice gives two
 * documents.
 */
final class JsonRecord {
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";
  private static final int MAX_DEPTH = 200;

  private final String json;
  private final Layout layout;
  private final List<Field> fields = new ArrayList<>();
  private final Map<String, Object> columns = new HashMap<>();
  private final Set<String> found = new HashSet<>();
  private int at;

  private JsonRecord(String json, Layout layout) {
    this.json = json;
    this.layout = layout;
  }

  static RecordSyntax.Parsed parse(String line, Layout layout) {
    JsonRecord record = new JsonRecord(line, layout);
    if (!line.isBlank()) {
      requireObject(line);
      record.value("");
      layout.fields().stream()
          .filter(field -> !record.found.contains(field))
          .findFirst()
          .ifPresent(
              field -> {
                throw new RecordSyntax.Malformed("it has no field `" + field + "`");
              });
    }
    return new RecordSyntax.Parsed(record.fields, record.columns);
  }

  private static void requireObject(String line) {
    try (JsonReader reader = new JsonReader(new StringReader(line))) {
      reader.setStrictness(Strictness.STRICT);
      reader.setNestingLimit(MAX_DEPTH);
      boolean isObject = reader.peek() == JsonToken.BEGIN_OBJECT;
      reader.skipValue();
      if (isObject && reader.peek() == JsonToken.END_DOCUMENT) {
        return;
      }
    } catch (IOException e) {
      throw new RecordSyntax.Malformed(
          "it is not well-formed JSON"
              + (String.valueOf(e.getMessage()).startsWith("Nesting")
                  ? " of at most " + MAX_DEPTH + " levels"
                  : ""));
    }
    throw new RecordSyntax.Malformed("it is not one JSON object");
  }

  /** Passes over white space, and what only separates. */
  private char next() {
    while (" \t\r\n,:\uFEFF".indexOf(json.charAt(at)) >= 0) {
      at++;
    }
    return json.charAt(at);
  }

  private void value(String path) {
    char first = next();
    boolean wanted = layout.fields().contains(path);
    if (wanted) {
      found.add(path);
    }
    if (first == '"') {
      Field field = string(path);
      if (wanted) {
        fields.add(field);
      } else if (layout.fields().stream().anyMatch(below -> below.startsWith(path + "."))) {
        throw new RecordSyntax.Malformed(
            "its `" + path + "` is a string where an object is expected");
      }
      column(path, field.text());
    } else if (wanted && first != '[' && first != 'n') {
      throw new RecordSyntax.Malformed("its field `" + path + "` is not a string");
    } else if (first == '[' || first == '{') {
      int begin = at++;
      while (next() != ']' && next() != '}') {
        value(first == '[' ? path : (path.isEmpty() ? "" : path + ".") + string("").text());
      }
      if (first == '[' && json.substring(begin + 1, at).isBlank()) {
        holdsNothing(path);
      }
      at++;
    } else {
      int begin = at;
      while (" \t\r\n,]}".indexOf(json.charAt(at)) < 0) {
        at++;
      }
      if (first == 'n') {
        holdsNothing(path);
      } else {
        column(path, json.substring(begin, at));
      }
    }
  }

  /** No field below a null or an empty array is missing. */
  private void holdsNothing(String path) {
    layout.fields().stream().filter(field -> field.startsWith(path + ".")).forEach(found::add);
  }

  private void column(String path, String text) {
    if (layout.columns().contains(path)) {
      columns.putIfAbsent(path, text);
    }
  }

  private Field string(String path) {
    int begin = ++at;
    while (json.charAt(at) != '"' && json.charAt(at) != '\\') {
      at++;
    }
    if (json.charAt(at) == '"') {
      return new Field(path, json.substring(begin, at++), offset -> begin + offset, this::spell);
    }
    StringBuilder text = new StringBuilder();
    IntStream.Builder offsets = IntStream.builder();
    for (at = begin; json.charAt(at) != '"'; ) {
      offsets.add(at);
      char c = json.charAt(at++);
      char escape = c == '\\' ? json.charAt(at++) : 0;
      text.append(
          escape == 0
              ? c
              : escape == 'u'
                  ? (char) Integer.parseInt(json, at, at + 4, 16)
                  : ESCAPED.charAt(ESCAPES.indexOf(escape)));
      at += escape == 'u' ? 4 : 0;
    }
    int[] table = offsets.add(at++).build().toArray();
    return new Field(path, text.toString(), offset -> table[offset], this::spell);
  }

  /** A line that is all ASCII stays so. */
  private List<Document.Splice> spell(List<Document.Splice> splices) {
    boolean ascii = json.chars().allMatch(c -> c < 0x80);
    return splices.stream()
        .map(
            splice ->
                new Document.Splice(
                    splice.begin(),
                    splice.end(),
                    splice
                        .text()
                        .chars()
                        .mapToObj(
                            c ->
                                c != '/' && ESCAPED.indexOf(c) >= 0
                                    ? "\\" + ESCAPES.charAt(ESCAPED.indexOf(c))
                                    : c < ' ' || (ascii && c >= 0x7F)
                                        ? "\\u" + HexFormat.of().toHexDigits((char) c)
                                        : Character.toString(c))
                        .collect(joining())))
        .toList();
  }
}
