package dev.aqlc.engine.match;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.Cell;
import dev.aqlc.Program;
import dev.aqlc.Row;
import dev.aqlc.View;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.testing.Naive;
import dev.aqlc.testing.Programs;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the searches that skip text, the branches and the forward automaton against {@code
 * java.util.regex}.
 */
class PrefiltersTest {
  private final Random random = new Random(15);

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String piece(int depth) {
    return switch (random.nextInt(depth == 0 ? 9 : 11)) {
      case 0 -> pick("(?<!Q)", "(?!7)", "\\w*", ".", "[^Q]{0,3}");
      case 9, 10 ->
          "(?:"
              + pieces(depth - 1)
              + "|"
              + pieces(depth - 1)
              + ")"
              + pick("", "", "?", "{2}", "{1,3}");
      default ->
          pick("Q", "Z", "[Qq]", "\\d", "[X-Z]", "-", "\u0416", "[\u0416\u0436]", "\u00D1")
              + pick("", "", "", "{2}", "{3,5}", "?", "+");
    };
  }

  private String pieces(int depth) {
    return Stream.generate(() -> piece(depth)).limit(1 + random.nextInt(4)).collect(joining());
  }

  /**
   * Mostly filler, with bursts of what the regexes name, and of characters that share their bits.
   */
  private String text(int bursts) {
    return Stream.generate(
            () ->
                Stream.generate(
                            () ->
                                pick(
                                    "Q",
                                    "Q",
                                    "Z",
                                    "Z",
                                    "q",
                                    "7",
                                    "1",
                                    "X",
                                    "-",
                                    "\u0416",
                                    "\u0436",
                                    "\u0496",
                                    "\u00D1",
                                    "\uD83D\uDE00"))
                        .limit(random.nextInt(14))
                        .collect(joining())
                    + " mean ".repeat(random.nextInt(12)))
        .limit(bursts)
        .collect(joining());
  }

  private void compare(String regex) {
    Output output = Programs.output(Programs.extracting("regex", "(" + regex + ")"));
    for (int bursts : new int[] {1, 2, 150}) {
      String text = text(bursts);
      assertWithMessage("%s on %s", regex, text)
          .that(Programs.rows(Programs.extract(output, text)))
          .isEqualTo(
              Naive.leftToRight(Pattern.compile(regex, Pattern.DOTALL), new int[] {0}, text));
    }
  }

  @Test
  void skippingLosesNoMatch() {
    for (int i = 0; i < Programs.tries(400); i++) {
      compare("[Qq7]" + pieces(2));
    }
  }

  /** Only a long text is sampled for a rare character. */
  @Test
  void rareCharactersLoseNoMatch() {
    for (int i = 0; i < Programs.tries(400) / 4; i++) {
      String regex = pieces(0) + pick("QZ", "[Qq]Z-", "\u0416[\u0416\u0436]Z", "Q-|QZ") + pieces(0);
      String text =
          Stream.generate(() -> text(3) + " mean ".repeat(random.nextInt(600)))
                  .limit(30)
                  .collect(joining())
              + text(1).strip();
      assertWithMessage(regex)
          .that(
              Programs.rows(
                  Programs.extract(
                      Programs.output(Programs.extracting("regex", "(" + regex + ")")), text)))
          .isEqualTo(
              Naive.leftToRight(Pattern.compile(regex, Pattern.DOTALL), new int[] {0}, text));
    }
  }

  @Test
  void branchesAreMergedAsJavaChoosesThem() {
    for (int i = 0; i < Programs.tries(400) / 10; i++) {
      String regex =
          Stream.generate(
                  () -> pick("Q", "Z", "7") + pick("Q", "Z", "-") + pieces(0) + "[A-Z\\d]{0,40}")
              .limit(10)
              .collect(joining("|"));
      Branches branches =
          new Branches(
              (Formula)
                  Dag.of(Programs.output(Programs.extracting("regex", "(" + regex + ")")).view())
                      .extractors()
                      .get(0));
      for (int bursts : new int[] {400, 150, 2}) {
        String text = text(bursts);
        List<List<Object>> found = new ArrayList<>();
        // It changes from the whole to the branches in the middle of the first text.
        branches.find(
            new Subject(text, 0, text.length()),
            cells -> {
              found.add(List.of(Cells.toSpan(cells[0])));
              branches.whole.live.isThrashing = true;
            });
        assertWithMessage("%s on %s", regex, text)
            .that(found)
            .containsExactlyElementsIn(
                Naive.leftToRight(Pattern.compile(regex, Pattern.DOTALL), new int[] {0}, text));
      }
    }
  }

  @Test
  void predicatesReadForwards() {
    for (int i = 0; i < Programs.tries(400) / 2; i++) {
      String regex = pick("", "^", "[Qq7]") + pieces(1) + pick("", "$", "\\w*");
      boolean whole = random.nextBoolean();
      Output output =
          Programs.output(
              "create view W as extract regex /\\S+/ on D.text as x from Document D; create view V"
                  + " as select W.x from W where "
                  + (whole ? "MatchesRegex" : "ContainsRegex")
                  + "(/"
                  + regex
                  + "/, W.x); output view V;");
      String text = text(60);
      Pattern pattern = Pattern.compile(regex, Pattern.DOTALL);
      assertWithMessage("%s on %s", regex, text)
          .that(Programs.rows(Programs.extract(output, text)))
          .containsExactlyElementsIn(
              Pattern.compile("\\S+")
                  .matcher(text)
                  .results()
                  .filter(
                      word ->
                          whole
                              ? pattern.matcher(word.group()).matches()
                              : pattern.matcher(word.group()).find())
                  .map(word -> List.of(new Span(word.start(), word.end())))
                  .toList());
    }
  }

  /** A narrow join defers its searches, and a wide one gives that up. */
  @Test
  void deferredFiltersGiveTheRowsOfEagerOnes() {
    String words = "create view W as extract regex /\\S+/ on D.text as x from Document D;";
    for (int i = 0; i < Programs.tries(400) / 10; i++) {
      String left = "ContainsRegex(/" + piece(0) + "/, A.x)";
      String right = "Not(ContainsRegex(/" + piece(0) + "/, B.x))";
      String link = "Follows(A.x, B.x, 0, " + pick("8", "100000") + ")";
      String text = text(30);
      assertWithMessage("%s, %s, %s", left, right, link)
          .that(
              Programs.rows(
                  Programs.extract(
                      Programs.output(
                          words
                              + "create view V as select A.x as a, B.x as b from W A, W B where "
                              + String.join(" and ", left, right, link)
                              + "; output view V;"),
                      text)))
          .isEqualTo(
              Programs.rows(
                  Programs.extract(
                      Programs.output(
                          words
                              + "create view V as select A.x as a, B.x as b from (select A.x from W"
                              + " A where "
                              + left
                              + ") A, (select B.x from W B where "
                              + right
                              + ") B where "
                              + link
                              + "; output view V;"),
                      text)));
    }
  }

  @Test
  void viewsShareWorkOnOneDocumentOnly() {
    List<View> views =
        Program.compile(
                "create view A as extract regex /\\d+/ on D.text as x from Document D; create view"
                    + " B as select A.x, ToLowerCase(RightContext(A.x, 1)) as next from A; output"
                    + " view A; output view B;")
            .views();
    List<Row> first = views.get(0).extract("1A 22B");
    assertThat(views.get(1).extract("1A 22B").toString()).containsMatch("text=a.*text=b");
    assertThat(views.get(1).extract("333C")).hasSize(1);
    assertThat(views.get(0).extract("4 5 6")).hasSize(3);
    assertThat(first.get(1).get("x")).isEqualTo(new Cell(3, 5, "22"));
  }
}
