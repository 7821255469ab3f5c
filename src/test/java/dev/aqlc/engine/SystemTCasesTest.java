package dev.aqlc.engine;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.aqlc.bind.Binder;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.plan.Span;
import dev.aqlc.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SystemTCasesTest {
  @TestFactory
  Stream<DynamicTest> givesTheRowsThatSystemTGives() {
    return Programs.read(Programs.CASES.resolve("systemt.jsonl"))
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .map(
            test ->
                DynamicTest.dynamicTest(
                    "case " + test.get("id"),
                    () -> {
                      Map<String, String> files = new TreeMap<>();
                      test.getAsJsonObject("files")
                          .entrySet()
                          .forEach(file -> files.put(file.getKey(), file.getValue().getAsString()));
                      Plan plan =
                          Binder.compile(
                              new ProgramFiles(
                                  Path.of(test.get("program").getAsString()),
                                  files.keySet().stream().map(Path::of).toList(),
                                  List.of()),
                              files);
                      assertWithMessage(test.toString()).that(plan.errors()).isEmpty();
                      assertThat(plan.declaredOutputs())
                          .containsExactlyElementsIn(test.getAsJsonObject("rows").keySet());
                      String document = test.get("document").getAsString();
                      for (Output output : plan.outputs()) {
                        Set<List<Object>> expected =
                            test
                                .getAsJsonObject("rows")
                                .getAsJsonArray(output.name())
                                .asList()
                                .stream()
                                .map(
                                    row ->
                                        output.view().columnNames().stream()
                                            .map(column -> span(row.getAsJsonObject().get(column)))
                                            .toList())
                                .collect(Collectors.toSet());
                        assertWithMessage("%s of %s", output.name(), test)
                            .that(Programs.rows(Programs.extract(output, document)))
                            .isEqualTo(expected);
                      }
                    }));
  }

  private static Object span(JsonElement cell) {
    return cell.isJsonNull()
        ? null
        : new Span(
            cell.getAsJsonArray().get(0).getAsInt(), cell.getAsJsonArray().get(1).getAsInt());
  }
}
