package dev.aqlc;

import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.truth.Ordered;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.aqlc.testing.Programs;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** SystemT's rows for small programs, through the public API. */
class SystemTConstructsTest {
  @TestFactory
  Stream<DynamicTest> givesTheRowsThatSystemTGives() {
    return Programs.read(Programs.CASES.resolve("systemt-constructs.jsonl"))
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .map(test -> DynamicTest.dynamicTest(test.get("name").getAsString(), () -> run(test)));
  }

  private static void run(JsonObject test) {
    JsonObject external =
        test.has("external") ? test.getAsJsonObject("external") : new JsonObject();
    Externals externals = Externals.none();
    for (Map.Entry<String, Object> entry : part(external, "dictionaries").entrySet()) {
      externals =
          externals.withDictionary(
              entry.getKey(), ((List<?>) entry.getValue()).stream().map(Object::toString).toList());
    }
    for (Map.Entry<String, Object> entry : part(external, "tables").entrySet()) {
      externals =
          externals.withTable(
              entry.getKey(),
              ((List<?>) entry.getValue()).stream().map(row -> (List<?>) row).toList());
    }
    DocumentData data = DocumentData.none().withColumn("label", "doc.txt");
    for (Map.Entry<String, Object> entry : part(external, "columns").entrySet()) {
      data = data.withColumn(entry.getKey(), entry.getValue());
    }
    for (String name : part(external, "views").keySet()) {
      data =
          data.withView(
              name,
              external.getAsJsonObject("views").getAsJsonArray(name).asList().stream()
                  .map(SystemTConstructsTest::fields)
                  .toList());
    }
    String aql = test.get("aql").getAsString();
    View view = Program.compile(aql).with(externals).views().get(0).with(data);

    JsonArray rows = test.getAsJsonArray("rows");
    List<List<Object>> expected =
        rows.asList().stream()
            .map(
                row ->
                    view.columns().stream()
                        .map(column -> cell(row.getAsJsonObject().get(column)))
                        .toList())
            .distinct()
            .toList();
    Set<String> lists =
        rows.asList().stream()
            .flatMap(
                row ->
                    view.columns().stream()
                        .filter(column -> row.getAsJsonObject().get(column).isJsonArray()))
            .collect(Collectors.toSet());
    List<List<Object>> actual =
        view.extract(test.get("document").getAsString()).stream()
            .map(
                row ->
                    view.columns().stream()
                        .map(
                            column ->
                                lists.contains(column)
                                    ? row.list(column)
                                    : (Object) row.get(column))
                        .toList())
            .toList();
    Ordered same = assertWithMessage(aql).that(actual).containsExactlyElementsIn(expected);
    if (aql.contains("order by")) {
      same.inOrder();
    }
  }

  private static Map<String, Object> part(JsonObject external, String name) {
    return external.has(name) ? fields(external.get(name)) : Map.of();
  }

  private static Map<String, Object> fields(JsonElement object) {
    return object.getAsJsonObject().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> input(entry.getValue())));
  }

  private static Object input(JsonElement value) {
    if (value.isJsonArray()) {
      return value.getAsJsonArray().asList().stream().map(SystemTConstructsTest::input).toList();
    }
    return !(value instanceof JsonObject object)
        ? value.getAsString()
        : object.has("begin")
            ? new Cell(object.get("begin").getAsInt(), object.get("end").getAsInt(), "")
            : fields(object);
  }

  private static Object cell(JsonElement value) {
    if (value instanceof JsonObject span) {
      return new Cell(
          span.get("begin").getAsInt(), span.get("end").getAsInt(), span.get("text").getAsString());
    }
    return value.isJsonNull()
        ? null
        : value.isJsonArray()
            ? value.getAsJsonArray().asList().stream().map(SystemTConstructsTest::cell).toList()
            : new Cell(-1, -1, value.getAsString());
  }
}
