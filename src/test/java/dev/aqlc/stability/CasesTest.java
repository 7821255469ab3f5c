package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Dag;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CasesTest {
  private static final Path CASES = Programs.CASES.resolve("stability");

  @TestFactory
  Stream<DynamicTest> verdictsAndFailedConditions() {
    return JsonParser.parseString(Programs.read(CASES.resolve("expected.json")))
        .getAsJsonObject()
        .entrySet()
        .stream()
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.getKey(),
                    () -> {
                      JsonObject expected = entry.getValue().getAsJsonObject();
                      String program = Programs.read(CASES.resolve(entry.getKey() + ".aql"));
                      Judgement judgement = Programs.check(program);
                      assertWithMessage(entry.getKey())
                          .that(judgement.outcome().id())
                          .isEqualTo(expected.get("verdict").getAsString());
                      assertWithMessage(entry.getKey())
                          .that(
                              judgement.diagnostics().stream().filter(Diagnostic::isError).toList())
                          .hasSize(judgement.outcome().passes() ? 0 : 1);
                      if (expected.has("failedConditions")) {
                        List<String> failed =
                            expected.getAsJsonArray("failedConditions").asList().stream()
                                .map(JsonElement::getAsString)
                                .toList();
                        assertWithMessage(entry.getKey())
                            .that(judgement.failedConditions())
                            .isEqualTo(failed);
                        Judgement byConditions =
                            Programs.check(
                                program, new CheckOptions(true, Budget.DEFAULT, true, false));
                        assertThat(byConditions.outcome())
                            .isEqualTo(failed.isEmpty() ? Outcome.STABLE : Outcome.UNPROVEN);
                        assertThat(byConditions.diagnostics()).hasSize(failed.size());
                      }
                      if (expected.has("witness")) {
                        JsonObject w = expected.getAsJsonObject("witness");
                        Witness given =
                            new Witness(
                                w.get("column").getAsString(),
                                w.get("document").getAsString(),
                                w.get("begin").getAsInt(),
                                w.get("end").getAsInt(),
                                w.get("replacement").getAsString());
                        assertThat(
                                new Replay(judgement.output(), Dag.of(judgement.output().view()))
                                    .unclean(given))
                            .isNotNull();
                      }
                    }));
  }

  @ParameterizedTest
  @ValueSource(strings = {"column-twice", "self-join"})
  void oneSpanInTwoColumnsDoesNotSlipThroughTheConditions(String name) {
    assertThat(Programs.check(Programs.read(CASES.resolve(name + ".aql"))).failedConditions())
        .contains("inter-formula");
  }
}
