package dev.aqlc.diagnostic;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.driver.Gate;
import dev.aqlc.stability.CheckOptions;
import org.junit.jupiter.api.Test;

class RendererTest {
  private static String render(String program) {
    return Gate.check(
            Binder.compile("rules/a.aql", program),
            new CheckOptions(false, Budget.DEFAULT, false, true))
        .diagnostics()
        .stream()
        .map(d -> Renderer.render(d, false))
        .collect(joining("\n"));
  }

  @Test
  void aFindingShowsItsCounterpartInANamedPattern() {
    assertThat(
            render(
                """
                create regex Words as /(?:[A-Z\\d]+ )*/;
                /** @updatable term */
                create view Terms as
                  extract all regex / had (?&Words)(?<term>[A-Z]{2,}|[A-Z][a-z]+) [a-z\\d]/
                  on D.text from Document D;
                output view Terms;
                """))
        .startsWith(
            """
            error[edit-changes-context]: editing `term` can remove another row of `Terms`
              --> rules/a.aql:4:36
               |
             1 | create regex Words as /(?:[A-Z\\d]+ )*/;
               |                        -------------- can be the text that another match needs here
             ...
             4 |   extract all regex / had (?&Words)(?<term>[A-Z]{2,}|[A-Z][a-z]+) [a-z\\d]/
               |                                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ this value
               |
               = document:   " had MA 7 Va a"   rows: "MA", "Va"
               = edit:       "MA" -> "Aa" at 5..7
               = afterwards: " had Aa 7 Va a"   rows: "Aa"
               = lost:       "Va" at 10..12
               = help: make the context unable to match a value of `term`, or narrow its values with `@domain`
            """);
  }

  @Test
  void caretsAllowForTabsWideCharactersAndControls() {
    assertThat(render("\t/* \uD83D\uDE00\033 */ output view Nope;"))
        .isEqualTo(
            """
            error[unknown-name]: there is no view `Nope`
              --> rules/a.aql:1:24
               |
             1 |     /* \uD83D\uDE00\\u001B */ output view Nope;
               |                                ^^^^
               |
               = help: the views here are `Document`
            """);
  }

  @Test
  void aLongLineIsCutAroundItsLabel() {
    String rendered =
        render("create regex R as /" + "a|".repeat(5000) + "[z-a]" + "|b".repeat(5000) + "/;");
    assertThat(rendered.length()).isLessThan(700);
    assertThat(rendered).contains("[z-a]");
  }
}
