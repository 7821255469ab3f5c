package dev.aqlc.lower;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.automata.Budget;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Output;
import dev.aqlc.source.Texts;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomProgram;
import dev.aqlc.testing.RandomViews;
import dev.aqlc.testing.Runs;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LoweringTest {
  @Property(tries = 1, seed = "5")
  void engineAndAutomataGiveTheNaiveRows(@ForAll long seed) {
    int lowered = 0;
    int tries = Programs.tries(600);
    for (int i = 0; i < tries; i++) {
      RandomProgram program =
          new RandomProgram(
              seed + i, i % 3 == 0 ? RandomViews.Dialect.REGULAR : RandomViews.Dialect.SYSTEMT);
      Output output = Programs.output(program.text);
      Engine engine = new Engine(List.of(output.view()), 100_000);
      Runs runs;
      try {
        runs = new Runs(output, 200_000);
        lowered++;
      } catch (Budget.Exceeded e) {
        runs = null;
      }
      for (String document : program.documents(3, 60)) {
        Set<List<Object>> expected = program.rows(document);
        String where = program.text + "on " + Texts.quote(document);
        assertWithMessage("engine: %s", where)
            .that(Programs.rows(engine.extract(output.view(), document)))
            .isEqualTo(expected);
        assertWithMessage("count: %s", where)
            .that(engine.count(List.of(output.view()), document))
            .isEqualTo(expected.size());
        if (runs != null && runs.relation().approximated() == null) {
          assertWithMessage("automata: %s", where).that(runs.rows(document)).isEqualTo(expected);
        } else if (runs != null) {
          assertWithMessage("over-approximation: %s", where)
              .that(runs.rows(document))
              .containsAtLeastElementsIn(expected);
        }
      }
    }
    assertThat(lowered).isGreaterThan(tries * 9 / 10);
  }
}
