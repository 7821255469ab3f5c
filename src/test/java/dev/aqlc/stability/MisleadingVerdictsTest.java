package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.Edit;
import dev.aqlc.Program;
import dev.aqlc.RefusedException;
import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.report.Dot;
import dev.aqlc.source.SourceRange;
import dev.aqlc.testing.Programs;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs on which a bare verdict would be wrong, or would suggest more than it proves. */
class MisleadingVerdictsTest {
  private static final String PAIR =
      "create view A as extract regex /(?<k>[ac])<(?<v>x?)(?<e>)>/ on D.text from Document D;\n";

  private static String program(String name) {
    return Programs.read(Programs.CASES.resolve("verdicts/" + name + ".aql"));
  }

  private static List<Code> codes(Judgement judgement) {
    return judgement.diagnostics().stream().map(Diagnostic::code).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"merged-rows", "merged-rows-assumed"})
  void aConstantAndACopyOfItsTextMakeRowsMerge(String name) {
    Judgement judgement = Programs.check(program(name));
    assertThat(judgement.outcome()).isEqualTo(Outcome.UNSTABLE);
    assertThat(judgement.diagnostics().get(0).witness())
        .isEqualTo(new Witness("v", "a<x>", 2, 3, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "'c'~GetText(A.k)~UNSTABLE",
        "GetString(A.k)~'a'~UNSTABLE",
        "GetText(A.k)~GetText(A.k)~UNSTABLE",
        "'a'~'a'~UNSTABLE",
        "null~GetText(null)~UNSTABLE",
        "'b'~GetText(A.k)~STABLE",
        "'a'~'c'~STABLE",
        "null~GetText(A.k)~STABLE",
        "1~2~STABLE"
      })
  void rowsMergeJustIfTheirOtherCellsCanBeEqual(String first, String second, Outcome outcome) {
    assertThat(
            Programs.check(
                    PAIR
                        + "/** @domain v /(?:)/ */ create view V as (select A.v, "
                        + first
                        + " as t from A) union all (select A.e as v, "
                        + second
                        + " as t from A); output view V;")
                .outcome())
        .isEqualTo(outcome);
  }

  @ParameterizedTest
  @ValueSource(strings = {"assumption-one-edit", "assumption-two-edits"})
  void anEditThatBreaksAnAssumptionIsShown(String name) {
    Judgement judgement = Programs.check(program(name));
    assertThat(judgement.outcome()).isEqualTo(Outcome.STABLE);
    assertThat(codes(judgement)).containsExactly(Code.EDIT_BREAKS_ASSUMPTION);
    Witness edit = judgement.diagnostics().get(0).witness();
    assertThrows(
        RefusedException.class,
        () ->
            Program.compile(program(name))
                .view("V")
                .apply(
                    edit.document(),
                    List.of(
                        new Edit(
                            "v", edit.begin(), edit.end(), edit.oldValue(), edit.replacement()))));
  }

  @Test
  void anAssumptionThatIsNotRegularIsTriedOnTheEngine() {
    assertThat(
            codes(
                Programs.check(
                    """
                    create view Pair as extract all regex /(?<id>#)(?<k>[xy]).*<(?<v>[xy])>/ on D.text from Document D;
                    /** @assume id -> v */
                    create view Same as select P.id, P.v from Pair P where Equals(GetText(P.k), GetText(P.v));
                    create view Mark as extract regex /<(?<v>[xy])>/ on D.text from Document D;
                    create view V as (select M.v from Mark M) union all (select S.v from Same S where IsNull(S.v));
                    output view V;
                    """)))
        .containsExactly(Code.EDIT_BREAKS_ASSUMPTION);
  }

  @Test
  void anAssumptionThatEditsKeepGetsNoWarning() {
    assertThat(
            codes(
                Programs.check(
                    Programs.read(
                        Programs.CASES.resolve("stability/paper-value-consistency-assumed.aql")))))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "OneValue~only one possible value, \"colour\"",
        "NoValue~`@domain` of `v` is empty",
        "AlwaysNull~always null",
        "NoDocument~breaks `@assume k -> v`",
        "NoRow~has no rows"
      })
  void aViewWithoutEditsSaysWhy(String view, String reason) {
    Plan plan = Programs.plan(program("nothing-to-edit"));
    Judgement judgement =
        new Checker(plan, CheckOptions.verdictOnly(Budget.DEFAULT))
            .check(plan.output(view).orElseThrow());
    assertThat(judgement.outcome()).isEqualTo(Outcome.STABLE);
    assertThat(judgement.diagnostics()).hasSize(1);
    assertThat(judgement.diagnostics().get(0).message()).contains(reason);
    assertThat(judgement.passesGate()).isTrue();
  }

  @Test
  void oneColumnWithAnEditIsEnough() {
    assertThat(
            codes(
                Programs.check(
                    "create view V as extract regex /(?<k>id)=(?<v>\\d);/ on D.text from Document"
                        + " D; output view V;")))
        .isEmpty();
  }

  @Test
  void constantColumnsNeedNoVariables() {
    assertThat(Programs.check(program("many-constants")).outcome()).isEqualTo(Outcome.STABLE);
    assertThat(
            Dot.automaton(
                Programs.output(
                    program("many-constants")
                        .replace("22 as k22", "22 as k22, 23 as k23, 24 as k24")),
                Budget.DEFAULT))
        .contains("v{");
  }

  /** A view of the digits in brackets, each passed through a function that has no lowering. */
  private static Judgement checkThrough(ScalarFunction.Evaluation evaluation) {
    Plan plan = Programs.plan(Programs.extracting("regex", "<(\\d+)>"));
    Output plain = plan.outputs().get(0);
    SourceRange range = plain.view().range();
    Scalar call =
        new Scalar.Call(
            new ScalarFunction(
                "Novel",
                evaluation,
                arguments -> FunctionGraph.OPAQUE,
                ScalarFunction.Reads.PLACES),
            List.of(new Scalar.Field(0, Type.SPAN, range)),
            Type.SPAN,
            range);
    Operator.View view =
        new Operator.View(
            "W",
            plain.columns(),
            new Operator.Project(plain.view(), List.of(call), range),
            List.of(),
            range);
    return new Checker(plan, new CheckOptions(false, 20_000, true, false))
        .check(new Output("W", view, plain.updatable(), Map.of(), plain.syntax()));
  }

  @Test
  void aFunctionWithoutALoweringIsNeverProved() {
    Judgement harmless = checkThrough(in -> in.span(0));
    assertThat(harmless.outcome()).isEqualTo(Outcome.UNPROVEN);
    assertThat(harmless.diagnostics().get(0).message()).contains("`Novel`");
    assertThat(
            checkThrough(in -> in.text(0).length() > 1 ? in.span(0) : new Span(0, in.span(0).end()))
                .outcome())
        .isEqualTo(Outcome.UNSTABLE);
  }
}
