package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.testing.Programs;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckerTest {
  @ParameterizedTest
  @CsvSource({
    "date-two-formats,(?<!\\d)",
    "address-bare,(?!\\d)",
    "number-all-matches,(?<!\\d)",
    "union-different-domains,@domain x /\\d+/",
    "domain-too-wide,@domain x /\\d+/",
    "union-value-is-context,[a-z]+"
  })
  void aRepairMakesTheViewStable(String name, String change) {
    String repaired =
        Programs.check(Programs.read(Programs.CASES.resolve("stability/" + name + ".aql")))
            .diagnostics()
            .get(0)
            .fixes()
            .get(0)
            .apply();
    assertThat(repaired).contains(change);
    assertThat(Programs.check(repaired).outcome()).isEqualTo(Outcome.STABLE);
  }

  @Test
  void aColumnCanBeTakenOutOfUpdatable() {
    Judgement judgement =
        Programs.check(
            "create view V as extract regex /<(?<a>[a-z]+)=(?<n>(?<m>\\d)\\d)>/ on D.text from Document D; output view V;"
                .replace("create", "/** @updatable a, n */ create"));
    assertThat(judgement.diagnostics().get(0).fixes().get(0).apply()).contains("@updatable a */");
  }

  @Test
  void oneFaultInTwoColumnsIsOneDiagnostic() {
    assertThat(
            Programs.check(
                    "create view V as extract regex /(?<whole>a(?<part>\\d))/ on D.text from"
                        + " Document D; output view V;")
                .diagnostics())
        .hasSize(1);
  }

  @Test
  void rowsThatAnEmptyCellSplitsIntoAreFound() {
    Judgement judgement = Programs.check(Programs.extracting("all regex", "(a?)a* "));
    assertThat(judgement.outcome()).isEqualTo(Outcome.UNSTABLE);
    assertThat(judgement.diagnostics().get(0).witness().oldValue()).isEmpty();
  }

  @Test
  void rowsThatAnEmptiedCellMergesAreFound() {
    Judgement judgement =
        Programs.check(
            "/** @domain x /b{0}/ */ create view V as extract all regex /(?<x>a?)/ on D.text from"
                + " Document D; output view V;");
    assertThat(judgement.outcome()).isEqualTo(Outcome.UNSTABLE);
    assertThat(judgement.diagnostics().get(0).message()).contains("two rows");
  }

  @Test
  void aRowThatCanOnlyBeGainedIsFound() {
    Judgement judgement =
        Programs.check(
            "/** @domain x /b/ */ create view V as (extract regex /<(?<x>[ab])>/ on D.text from"
                + " Document D) union all (extract regex /<b>(?<x>[ab])/ on D.text from Document"
                + " D); output view V;");
    assertThat(judgement.diagnostics().get(0).message()).contains("add a row");
  }

  @Test
  void anAssumptionIsNamedOnlyIfTheProofNeedsIt() {
    assertThat(
            Programs.check(
                    Programs.read(
                        Programs.CASES.resolve("stability/paper-value-consistency-assumed.aql")))
                .summary())
        .contains("assuming R -> T1, D1");
    assertThat(
            Programs.check(
                    "/** @assume a -> b */ create view V as extract regex /(?<a>a)=(?<b>\\d)/ on"
                        + " D.text from Document D; output view V;")
                .assumed())
        .isEmpty();
  }

  @Test
  void aJoinOnTextIsProvedInParts() {
    Judgement judgement =
        Programs.check(
            """
            create view Order as extract regex /<(?<id>[a-z]+):(?<n>\\d+)>/ on D.text from Document D;
            create view Void as extract regex /!(?<id>[a-z]+)!/ on D.text from Document D;
            create view V as (select O.n from Order O) minus (select O.n from Order O, Void X where Equals(GetText(O.id), GetText(X.id)));
            output view V;\
            """);
    assertThat(judgement.proof()).isEqualTo(Proof.PARTS);
  }

  @Test
  void aCopyOfAnotherCellIsCarriedAlongAndACopyOfTheEditedOneIsAFault() {
    String program =
        "/** @updatable v */ create view V as select P.v, GetText(P.%s) as copy from (extract regex"
            + " /(?<k>[a-z])=(?<v>\\d);/ on D.text from Document D) P; output view V;";
    assertThat(Programs.check(program.formatted("k")).outcome()).isEqualTo(Outcome.STABLE);
    assertThat(Programs.check(program.formatted("v")).diagnostics().get(0).message())
        .contains("also changes the text in `copy`");
  }

  @Test
  void largeProgramsEndWithAVerdict() {
    Random random = new Random(1);
    List<String> words =
        Stream.generate(
                () ->
                    random
                        .ints(4 + random.nextInt(7), 'a', 'z' + 1)
                        .mapToObj(Character::toString)
                        .collect(joining()))
            .limit(100_000)
            .toList();
    CheckOptions options = CheckOptions.verdictOnly(Budget.DEFAULT);
    assertThat(
            Programs.check(
                    Programs.extracting(
                        "regex", "\\b(" + String.join("|", words.subList(0, 5000)) + ")\\b"),
                    options)
                .outcome())
        .isEqualTo(Outcome.STABLE);
    assertThat(Programs.check(Programs.extracting("regex", "<([ab]{8000})>"), options).outcome())
        .isEqualTo(Outcome.STABLE);
    assertThat(Programs.check(Programs.extracting("regex", "([ab]*a[ab]{30})"), options).outcome())
        .isEqualTo(Outcome.UNSTABLE);
    String dictionary =
        "create dictionary W as ('"
            + String.join("', '", words)
            + "%s'); create view V as extract dictionary 'W' on D.text as x from Document D; output"
            + " view V;";
    assertThat(Programs.check(dictionary.formatted(""), options).outcome())
        .isEqualTo(Outcome.STABLE);
    assertThat(Programs.check(dictionary.formatted("', 'two " + words.get(0)), options).outcome())
        .isNotEqualTo(Outcome.STABLE);
  }

  @Test
  void aUnionThatIsTooLargeWholeIsProvedInPairs() {
    String program =
        "abcdefgh"
            .chars()
            .mapToObj(
                c ->
                    "(extract all regex /"
                        + (char) c
                        + "[^#]*="
                        + (char) c
                        + "<(?<x>\\d+)>/ on D.text from Document D)")
            .collect(joining(" union all ", "create view V as ", "; output view V;"));
    assertThat(Programs.check(program, CheckOptions.verdictOnly(8000)).proof())
        .isEqualTo(Proof.PARTS);
    assertThat(Programs.check(program, CheckOptions.verdictOnly(5_000_000)).proof())
        .isEqualTo(Proof.EXACT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {"a|ab~ab", "\\d|\\d\\d~00", "a?(ab)?~ab", "ab|a~", "a+b?~", "(?:a|ab)\\b~"})
  void warnsWhereTheLongestMatchDiffers(String regex, String example) {
    List<Diagnostic> warnings =
        LongestMatch.warnings(
            Programs.plan(
                "create view V as extract regex /"
                    + regex
                    + "/ on D.text as m from Document D; output view V;"));
    assertThat(
            warnings.stream()
                .map(warning -> warning.notes().get(0).text().split("\"", -1)[1])
                .toList())
        .isEqualTo(Stream.ofNullable(example).toList());
    assertThat(
            LongestMatch.warnings(Programs.plan(Programs.extracting("regex", "(" + regex + ")"))))
        .isEmpty();
  }
}
