package dev.aqlc.diagnostic;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.bind.Binder;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.GateResult;
import dev.aqlc.stability.CheckOptions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CatalogueTest {
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "INTERNAL_ERROR")
  void theExampleOfEachCodeGivesThatCodeAlone(Code code) {
    Matcher example = Pattern.compile("(?s)```aql\n(.*?)```").matcher(Catalogue.explanation(code));
    assertThat(example.find()).isTrue();
    GateResult result =
        Gate.check(
            Binder.compile("example.aql", example.group(1)),
            new CheckOptions(code == Code.CONDITION_FAILS, 100_000, false, false));
    assertWithMessage(code.id())
        .that(result.diagnostics().stream().map(Diagnostic::code).distinct().toList())
        .containsExactly(code);
  }
}
