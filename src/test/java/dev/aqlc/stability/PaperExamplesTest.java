package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.Cell;
import dev.aqlc.Program;
import dev.aqlc.Row;
import dev.aqlc.View;
import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Allen;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.engine.Table;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.regex.CharSet;
import dev.aqlc.stability.paper.Contextualised;
import dev.aqlc.stability.paper.SufficientConditions;
import dev.aqlc.testing.Programs;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The paper's worked examples, with offsets from 0. docs/paper.md lists where they differ from the
 * print.
 */
class PaperExamplesTest {
  private static final String REVIEW =
      "On 03/24, we rented and watched `MIB'. I highly recommend it as an inspiring and humorous"
          + " film to enjoy.";

  private static List<List<String>> rows(String sample, String document) {
    return Program.compile(Path.of("samples/discharge/unstable", sample))
        .views()
        .get(0)
        .extract(document)
        .stream()
        .map(row -> row.columns().stream().map(column -> row.get(column).text()).toList())
        .toList();
  }

  @Test
  void theMovieFormulaAsPrintedMissesThePapersDocument() {
    assertThat(rows("movie.aql", REVIEW)).isEmpty();
    assertThat(rows("movie.aql", REVIEW.replace(" `", "  `")))
        .containsExactly(List.of("watched", "MIB"));
  }

  @Test
  void theMovieEditGivesFigureOne() {
    View view =
        Program.compile(
                "create view V as extract all regex / (?<A>watched|saw)(?:[ ,][^?.]*)?"
                    + " `(?<M>[A-Za-z][A-Za-z ]*)'[ ,?.]/ on D.text from Document D; output view"
                    + " V;")
            .view("V");
    Row row = view.extract(REVIEW).get(0);
    assertThat(row.get("M")).isEqualTo(new Cell(33, 36, "MIB"));
    assertThat(view.allowingUnstable().apply(REVIEW, List.of(row.edit("M", "Men in Black"))))
        .isEqualTo(REVIEW.replace("MIB", "Men in Black"));
  }

  @Test
  void nestedVariables() {
    Table table =
        Programs.extract(
            Programs.output(
                Programs.read(Programs.CASES.resolve("stability/paper-nested-date.aql"))),
            "<a mdate=\"2017-06-08\">");
    assertThat(IntStream.range(0, 4).mapToObj(c -> table.text(0, c)).toList())
        .containsExactly("2017-06-08", "2017", "06", "08")
        .inOrder();
  }

  @Test
  void caseOne() {
    assertThat(rows("case-1-overlap.aql", " ARA C "))
        .containsExactly(List.of("ARA"), List.of("ARA C"), List.of("C"));
  }

  @Test
  void caseTwoAlsoMatchesTheEndsOfEachDose() {
    assertThat(
            rows("case-2-shared.aql", "Take CPZ 140 mg for three days, then 40 mg for two weeks.")
                .stream()
                .map(row -> row.get(0) + " " + row.get(1))
                .toList())
        .containsExactly("CPZ 140", "CPZ 40", "CPZ 0", "CPZ 40", "CPZ 0");
  }

  @Test
  void caseThree() {
    assertThat(rows("case-3-other-variable.aql", ".... ASA 20 mg HS OD ..."))
        .containsAtLeast(List.of("ASA", "20", "HS", "OD"), List.of("ASA", "20", "", "HS OD"));
  }

  @Test
  void contextualisationMarksThePapersThreeContexts() {
    Output output =
        Programs.output(
            Programs.read(Programs.CASES.resolve("stability/paper-case-3-strength.aql")));
    Contextualised cv =
        new SufficientConditions(output, Dag.of(output.view()), Budget.DEFAULT)
            .contextualised()
            .get(0);
    assertThat(
            cv.all(Contextualised.Role.CONTEXT).stream()
                .map(piece -> piece.range().text())
                .toList())
        .containsExactly(" ", " (?:ml|mg)", "[ ,]")
        .inOrder();
    assertThat(cv.restrictedCharacters()).isEqualTo(CharSet.of(" ,").complement());
  }

  /**
   * Table 1 as regexes over a text with its ends marked: x and X open and close X, and y and Y do
   * so for Y.
   */
  @ParameterizedTest
  @CsvSource({
    "PRECEDES,PRECEDED_BY,x-*X-+y-*Y",
    "MEETS,MET_BY,x-+Xy-+Y",
    "OVERHANGS,OVERHUNG_BY,x-+y-+X-+Y",
    "DURING,CONTAINS,y-+x-*X-+Y",
    "STARTS,STARTED_BY,(xy-+X|xXy)-+Y",
    "FINISHES,FINISHED_BY,y-+x-*XY",
    "EQUALS,EQUALS,xy-+XY|xXyY"
  })
  void allensRelationsFollowTableOne(Allen relation, Allen inverse, String shape) {
    Algebra algebra = new Algebra(new Alphabet(List.of(), false), new Budget(Budget.DEFAULT));
    EvsetAutomaton spanner = Allen.spanner(algebra, EnumSet.of(relation), 0, 1);
    List<Span> spans =
        IntStream.rangeClosed(0, 4)
            .boxed()
            .flatMap(b -> IntStream.rangeClosed(b, 4).mapToObj(e -> new Span(b, e)))
            .toList();
    for (Span x : spans) {
      for (Span y : spans) {
        int[] ends = {x.begin(), x.end(), y.begin(), y.end()};
        StringBuilder marked = new StringBuilder();
        int state = EvsetAutomaton.START;
        for (int at = 0; at <= 4; at++) {
          long operation = 0;
          for (int bit = 0; bit < 4; bit++) {
            operation |= ends[bit] == at ? 1L << bit : 0;
            marked.append(ends[bit] == at ? "xXyY".substring(bit, bit + 1) : "");
          }
          marked.append('-');
          state = spanner.next(spanner.readerAfter(state, operation), at / 4);
        }
        boolean holds = marked.toString().matches("-*(?:" + shape + ")-*");
        assertWithMessage("%s", marked)
            .that(
                List.of(
                    Allen.between(x, y) == relation,
                    Allen.between(y, x) == inverse,
                    state != EvsetAutomaton.DEAD))
            .containsExactly(holds, holds, holds);
      }
    }
  }
}
