package dev.aqlc.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.aqlc.source.Texts;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Builds JSON trees briefly. */
final class Json {
  private static final Gson GSON =
      new GsonBuilder().serializeNulls().disableHtmlEscaping().setPrettyPrinting().create();

  private Json() {}

  /** An object from names and values in turn. */
  static JsonObject object(@Nullable Object... members) {
    JsonObject object = new JsonObject();
    for (int i = 0; i < members.length; i += 2) {
      object.add(String.valueOf(members[i]), element(members[i + 1]));
    }
    return object;
  }

  private static JsonElement element(@Nullable Object value) {
    if (value instanceof Collection<?> values) {
      JsonArray array = new JsonArray();
      values.forEach(each -> array.add(element(each)));
      return array;
    }
    if (value == null || value instanceof JsonElement) {
      return value == null ? JsonNull.INSTANCE : (JsonElement) value;
    }
    return value instanceof Number number
        ? new JsonPrimitive(number)
        : value instanceof Boolean flag
            ? new JsonPrimitive(flag)
            : new JsonPrimitive(value.toString());
  }

  static String print(JsonElement tree) {
    return safe(GSON.toJson(tree)) + "\n";
  }

  /**
   * Escapes what Gson lets through but UTF-8 or a terminal would not: lone surrogates and C1
   * controls.
   */
  static String safe(String json) {
    if (json.chars().allMatch(c -> c < 0x7F)) {
      return json;
    }
    StringBuilder out = new StringBuilder();
    json.codePoints()
        .forEach(
            c ->
                out.append(
                    c < 0x7F || Texts.isVisible(c)
                        ? Character.toString(c)
                        : Texts.escape(Character.toString(c))));
    return out.toString();
  }
}
