package dev.aqlc.driver;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Span;
import dev.aqlc.source.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads {@code --metadata}: JSON Lines, each with {@code doc} and any of {@code columns} and {@code
 * views}.
 */
public final class MetadataFile {
  private MetadataFile() {}

  /** By document. */
  public static Map<String, Metadata> read(Path file) {
    Map<String, Metadata> documents = new HashMap<>();
    List<String> lines = TextFile.readText(file, TextFile.MAX_BYTES).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      try {
        if (!lines.get(i).isBlank()) {
          add(JsonParser.parseString(lines.get(i)), documents);
        }
      } catch (JsonParseException | IllegalArgumentException e) {
        throw new InputException(
            "cannot read line "
                + (i + 1)
                + " of "
                + file
                + ": "
                + (e instanceof JsonParseException ? "it is not JSON" : e.getMessage()));
      }
    }
    return documents;
  }

  private static void add(JsonElement line, Map<String, Metadata> documents) {
    Map<String, JsonElement> fields = object(line, "it");
    if (!(fields.get("doc") instanceof JsonPrimitive doc)
        || !Set.of("doc", "columns", "views").containsAll(fields.keySet())) {
      throw new IllegalArgumentException("it needs `doc`, and can also have `columns` and `views`");
    }
    Map<String, List<Map<String, Object>>> views = new HashMap<>();
    object(fields.getOrDefault("views", new JsonObject()), "`views`")
        .forEach(
            (name, rows) -> {
              if (!rows.isJsonArray()) {
                throw new IllegalArgumentException("`" + name + "` has to be an array of rows");
              }
              views.put(
                  name,
                  rows.getAsJsonArray().asList().stream()
                      .map(row -> row(row, "a row of `" + name + "`"))
                      .toList());
            });
    if (documents.put(
            doc.getAsString(),
            new Metadata(row(fields.getOrDefault("columns", new JsonObject()), "`columns`"), views))
        != null) {
      throw new IllegalArgumentException("an earlier line is about " + doc.getAsString() + " too");
    }
  }

  private static Map<String, JsonElement> object(JsonElement element, String what) {
    if (!element.isJsonObject()) {
      throw new IllegalArgumentException(what + " has to be a JSON object");
    }
    return element.getAsJsonObject().asMap();
  }

  private static Map<String, Object> row(JsonElement element, String what) {
    Map<String, Object> row = new HashMap<>();
    object(element, what)
        .forEach(
            (column, value) -> {
              if (!value.isJsonNull()) {
                row.put(
                    column, value.isJsonPrimitive() ? value.getAsString() : span(column, value));
              }
            });
    return row;
  }

  private static Span span(String column, JsonElement value) {
    if (value instanceof JsonObject span
        && span.get("begin") instanceof JsonPrimitive begin
        && span.get("end") instanceof JsonPrimitive end
        && begin.getAsString().matches("\\d{1,9}")
        && end.getAsString().matches("\\d{1,9}")) {
      return new Span(begin.getAsInt(), end.getAsInt());
    }
    throw new IllegalArgumentException(
        "`"
            + column
            + "` has to be a string, a number, a truth value, or a span with `begin` and `end`");
  }
}
