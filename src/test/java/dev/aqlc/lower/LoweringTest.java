package dev.aqlc.lower;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.automata.Budget;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Output;
import dev.aqlc.source.Texts;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomProgram;
import dev.aqlc.testing.RandomViews;
import dev.aqlc.testing.Runs;
import dev.aqlc.testing.Shrinker;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoweringTest {
  private int lowered;

  @Test
  void engineAndAutomataGiveTheNaiveRowsOnEveryConstruct() {
    run(RandomProgram.seedsForEveryConstruct(0, Programs.tries(400)), RandomViews.Dialect.SYSTEMT);
  }

  @ParameterizedTest
  @EnumSource(names = {"REGULAR", "MERGING"})
  void engineAndAutomataGiveTheNaiveRows(RandomViews.Dialect dialect) {
    run(LongStream.range(0, Programs.tries(150)).boxed().toList(), dialect);
  }

  private void run(List<Long> seeds, RandomViews.Dialect dialect) {
    for (long seed : seeds) {
      Shrinker.hold(seed, choices -> new RandomProgram(choices, dialect), this::compare);
    }
    assertThat(lowered).isGreaterThan(seeds.size() * 9 / 10);
  }

  private void compare(RandomProgram program) {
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
      String quoted = Texts.quote(document);
      assertWithMessage("engine on %s", quoted)
          .that(Programs.rows(engine.extract(output.view(), document)))
          .isEqualTo(expected);
      assertWithMessage("count on %s", quoted)
          .that(engine.count(List.of(output.view()), document, Metadata.NONE))
          .isEqualTo(expected.size());
      if (runs != null && runs.relation().approximated() == null) {
        assertWithMessage("automata on %s", quoted).that(runs.rows(document)).isEqualTo(expected);
      } else if (runs != null
          && runs.relation().branches().stream()
              .flatMap(branch -> branch.slots().stream())
              .noneMatch(Branch.Unknown.class::isInstance)) {
        assertWithMessage("over-approximation on %s", quoted)
            .that(runs.rows(document))
            .containsAtLeastElementsIn(expected);
      }
    }
  }
}
