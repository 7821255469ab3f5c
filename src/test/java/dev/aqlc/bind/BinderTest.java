package dev.aqlc.bind;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.Cell;
import dev.aqlc.Program;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.GateResult;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomProgram;
import dev.aqlc.testing.RandomViews;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinderTest {
  private static final String V =
      "create view V as extract regex /(a)(b)/ on D.text return group 1 as x and group 2 as y from"
          + " Document D;\n";

  private static List<String> errors(String program) {
    return Binder.compile("a.aql", program).errors().stream()
        .map(
            d ->
                d.code().id()
                    + " "
                    + d.range().text()
                    + " | "
                    + d.message()
                    + " "
                    + d.labels().get(0).text()
                    + " "
                    + d.notes())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "CREATE VIEW W AS select V.x from V; output view W;~syntax-error CREATE | keywords are"
            + " lower-case",
        "create view W as select V.x FROM V; output view W;~syntax-error FROM | keywords are"
            + " lower-case",
        "create view W as selct V.x from V; output view W;~did you mean `select`?",
        "create view W as select V.x from V output view W;~has no `;`",
        "create view W as select V.z from V; create view X as select W.z from W; output view"
            + " X;~unknown-name V.z",
        "create view Words as select V.x from V; output view Wrods;~did you mean `Words`?",
        "create view W as (select V.x, V.y from V) union all (select V.y, V.x from V);~different"
            + " names",
        "create view W as select V.x from V, V;~duplicate-name",
        "create view W as select V.x from V where Follows(V.x, V.y, 0);~Follows(span, span, min,"
            + " max)",
        "create regex A as /(?&A)/;~cyclic-definition (?&A)",
        "create view W as extract all regex /(?<x>a)|bc/ on D.text from Document"
            + " D;~non-functional-group bc",
        "create view W as extract all regex /(?<x>a)+/ on D.text from Document D;~more than once",
        "/** @updatable x y */ create view W as select V.x from V; output view W;~malformed",
        "/** @updatable z */ create view W as select V.x from V; output view W;~no column `z`",
        "/** @domian x /a/ */ create view W as select V.x from V; output view W;~did you mean"
            + " `@domain`?",
        "/** @domain x /a*/ */ create view W as select V.x from V; output view W;~`{0,}`",
        "/** @accept shared-cell */ create view W as select V.x from V; output view W;~malformed",
        "/** @updatable none */ output view V;~has no effect here",
        "/** @updatable x */ create view W as select V.x from V; output view V;~not an output view"
      })
  void oneFaultGivesOneError(String statements, String expected) {
    List<String> errors = errors(V + statements);
    assertWithMessage(errors.toString()).that(errors).hasSize(1);
    assertThat(errors.get(0)).contains(expected);
  }

  @Test
  void severalFaultsAreFoundInOneRun() {
    assertThat(
            errors(
                "create view A as select from X;\n"
                    + "create regex R as /(/;\n"
                    + "create view B as select D.nope from Document D;\n"
                    + V
                    + "output view V;"))
        .hasSize(3);
  }

  @Test
  void otherDocTagsPass() {
    assertThat(
            Programs.output(
                    "/** Mail a@domain.org.\n"
                        + " * @author someone\n"
                        + " * @field x the a\n"
                        + " * @updatable y\n"
                        + " */\n"
                        + V
                        + "output view V;")
                .updatable())
        .containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "create view W as select GetLemma(V.x) as lemma from V;~GetLemma",
        "create dictionary L with lemma_match as ('go'); create view W as extract dictionary L on"
            + " V.x as m from V;~lemma_match",
        "create view W as extract part_of_speech 'NN' with language 'en' on D.text as n from"
            + " Document D;~part_of_speech"
      })
  void aConstructThatIsLeftOutGetsOneDiagnosticAndSparesTheOtherViews(
      String statements, String name) {
    Plan plan = Binder.compile("a.aql", V + statements + " output view W; output view V;");
    assertThat(plan.errors().stream().map(Diagnostic::code).toList())
        .containsExactly(Code.UNSUPPORTED_CONSTRUCT);
    assertThat(plan.errors().get(0).message()).contains(name);
    assertThat(plan.outputs().stream().map(Output::name).toList()).containsExactly("V");
    assertThat(Binder.compile("a.aql", V + statements + " output view V;").errors()).isEmpty();
  }

  @Test
  void hugeInputIsRefusedWithoutOverflowingTheStack() {
    String doubling =
        IntStream.range(0, 40)
            .mapToObj(i -> "create regex R" + (i + 1) + " as /(?&R" + i + ")(?&R" + i + ")/;")
            .collect(joining("\n", "create regex R0 as /a/;", ""));
    for (String program :
        List.of(
            Programs.extracting("regex", "(".repeat(50_000) + "a" + ")".repeat(50_000)),
            Programs.extracting("regex", "(" + "[".repeat(50_000) + ")"),
            "create view V as " + "(".repeat(50_000) + ";",
            Programs.extracting("regex", "(a{99999999999})"),
            Programs.extracting("regex", "(" + "(?:".repeat(40) + "a?" + ")*".repeat(40) + ")"),
            doubling,
            V + "create view W as extract pattern (<V.x>){1,999999} return group 1 as m from V;")) {
      assertWithMessage(program.substring(0, 60))
          .that(errors(program).toString())
          .startsWith("[limit-exceeded");
    }
  }

  @Property(tries = 1500, seed = "9")
  void aDamagedProgramNeverCrashesTheCompiler(@ForAll long seed) {
    Random random = new Random(seed);
    String program = new RandomProgram(seed, RandomViews.Dialect.SYSTEMT).text;
    int from = random.nextInt(program.length());
    String damaged =
        program.substring(0, from)
            + List.of(
                    "", ";", "(", "/", "'", "\"", "/**", ".", " null ", " 1 ", "@", "\uD83D\uDE00")
                .get(random.nextInt(12))
            + program.substring(Math.min(program.length(), from + random.nextInt(9)));
    GateResult result =
        Gate.check(Binder.compile("a.aql", damaged), CheckOptions.verdictOnly(2000));
    assertWithMessage(
            "%s%n%s".replace("%n", "\n"),
            damaged,
            ReportFormat.TEXT.render(result, Path.of(""), false))
        .that(result.exitCode())
        .isLessThan(3);
  }

  @ParameterizedTest
  @CsvSource({
    "import module m;,m.V",
    "import view V from module m as A;,A",
    "import view V from module m as A;,n.A",
    "import view V from module m;,m.V"
  })
  void aViewOfAnotherModuleRuns(String statement, String name) {
    Program program =
        Program.compile(
            Map.of(
                "m/a.aql",
                "module m;" + V + "export view V;",
                "n/b.aql",
                "module n;"
                    + statement
                    + "create view W as select X.y from "
                    + name
                    + " X; output view W;"),
            List.of("n/b.aql"),
            List.of());
    assertThat(program.view("n.W").extract("-ab").get(0).get("y")).isEqualTo(new Cell(2, 3, "b"));
  }

  @Test
  void anUnnamedCallIsNamedAfterItsFunction() {
    assertThat(
            Programs.output(
                    V
                        + "create view W as select GetText(V.x), LeftContext(V.y, 1) from V; output"
                        + " view W;")
                .view()
                .columnNames())
        .containsExactly("GetText", "LeftContext")
        .inOrder();
  }
}
