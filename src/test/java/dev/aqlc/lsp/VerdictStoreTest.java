package dev.aqlc.lsp;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.driver.GateResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class VerdictStoreTest {
  private static final String PROGRAM =
      """
      create regex R as /a{2}/;
      create dictionary Words as ('b', 'cc');
      create view Base as extract regex /(?<x>(?&R)|ab?)/ on D.text from Document D;
      /** @updatable x */ create view A as select B.x from Base B;
      create view B as extract dictionary Words on D.text as y from Document D;
      create view C as select A.x from A where Not(MatchesDict('Words', RightContext(A.x, 1)));
      output view A; output view B; output view C;
      update B set y = 'b';
      """;

  private final Session session = session();
  private final List<String> checked = new CopyOnWriteArrayList<>();

  private static Session session() {
    return new Session(
        new Settings(
            (project, unsaved) -> project.workspace(List.of(), unsaved), project -> 20_000),
        new Abilities(null),
        List.of(),
        new ConcurrentHashMap<>(),
        new VerdictStore());
  }

  private static Analysis analysis(String text, Session session) {
    return new Analysis("untitled:a", Map.of("untitled:a", text), session, null);
  }

  private List<String> results(String text, Session in) {
    Analysis analysis = analysis(text, in);
    analysis.expect(
        in.verdicts()
            .want(
                analysis.uri,
                analysis.wanted().stream()
                    .map(
                        wanted ->
                            new VerdictStore.Wanted(
                                wanted.output(),
                                wanted.statement(),
                                wanted.footprint(),
                                () -> {
                                  checked.add(
                                      wanted.statement() != null
                                          ? "update"
                                          : wanted.output().name());
                                  return wanted.check().get();
                                }))
                    .toList()));
    analysis.whenChecked().join();
    return analysis.soFar().judgements().stream()
        .map(each -> each.subject() + each.summary() + each.diagnostics())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "a{2}, a{3}, A C",
    "'cc', 'c', B C update",
    "updatable x, updatable none, A C",
    "y = 'b', y = 'c', update",
    "create regex R, create regex Q as /b/; create regex R, ''"
  })
  void anEditCostsOnlyTheChecksThatItCanAffect(String old, String fresh, String expected) {
    assertThat(results(PROGRAM, session)).hasSize(4);
    checked.clear();
    assertThat(results(PROGRAM.replace(old, fresh), session)).hasSize(4);
    assertThat(checked)
        .containsExactlyElementsIn(
            expected.isEmpty() ? List.of() : List.of(expected.split(" ", -1)));
  }

  @Test
  void rememberedVerdictsAreThoseOfAFreshCheck() {
    String[][] edits = {
      {"a{2}", "a{3}"},
      {"ab?", "b+"},
      {"'cc'", "'b b'"},
      {"Base B;", "Base  B;"},
      {"x */", "none */"},
      {"'b';", "'z';"},
      {"create regex", "\n\ncreate regex"},
      {"output view A; ", ""},
      {"x, 1", "x, 2"}
    };
    Random random = new Random(16);
    for (int i = 0; i < 25; i++) {
      String text = PROGRAM;
      for (String[] edit : edits) {
        text = random.nextInt(3) == 0 ? text.replace(edit[0], edit[1]) : text;
      }
      assertWithMessage(text).that(results(text, session)).isEqualTo(results(text, session()));
    }
  }

  @Test
  void aHoverDoesNotWaitForAVerdict() {
    Analysis analysis = analysis(PROGRAM, session);
    analysis.expect(new ArrayList<>(List.of(new CompletableFuture<GateResult>())));
    assertThat(
            new Navigation(analysis)
                .hover(new org.eclipse.lsp4j.Position(4, 12))
                .orElseThrow()
                .getContents()
                .getRight()
                .getValue())
        .startsWith("view B(y): checking...");
  }
}
