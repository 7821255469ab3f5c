package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Fix;
import dev.aqlc.engine.Table;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.RegexSpelling;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.Outcome;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reach, repairs, {@code --fix}, {@code --diff} and {@code --docs}. */
class RepairsTest {
  private static final String DATES = "\\b(\\d{1,2}\\/\\d{1,2}\\/\\d{2,4})\\b";

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
  }

  private static Fix repair(String program) {
    return Programs.check(program).diagnostics().get(0).fixes().get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "patient.{0,50}?(\\d+)",
        "(key-[0-9a-zA-Z_-]{64})",
        "(?i)[\\w.-]{0,50}?token[ \\w.-]{0,20}[=:] {0,5}([a-z0-9]{32})(?:\\s|$)",
        "\\b(sk-[\\w-]{93}AA)(?:\\s|$)",
        "(\\d{8000})"
      })
  void countsAreProved(String regex) {
    assertThat(Programs.check(Programs.extracting("regex", regex)).outcome())
        .isEqualTo(Outcome.STABLE);
  }

  @Test
  void aCountIsProvedInsideALargerView() {
    assertThat(
            Programs.check(
                    "create view K as extract regex /key-[\\w-]{64}/ on D.text as x from Document"
                        + " D; create view V as select K.x from K where Not(ContainsRegex(/#/,"
                        + " LeftContext(K.x, 1))); output view V;")
                .outcome())
        .isEqualTo(Outcome.STABLE);
  }

  @Test
  void aLargeDictionaryIsProvedByItsShapes() {
    Random random = new Random(1);
    String words =
        Stream.generate(
                () ->
                    random
                        .ints(3 + random.nextInt(7), 'a', 'z' + 1)
                        .mapToObj(Character::toString)
                        .collect(joining("", "'", "'")))
            .limit(50_000)
            .collect(joining(","));
    Judgement judgement =
        Programs.check(
            "create dictionary Names as ("
                + words
                + "); create view N as extract dictionary 'Names' on D.text as x from Document D;"
                + " create view I as extract regex /#\\d+#/ on D.text as x from Document D; create"
                + " view V as select N.x from N, I where FollowsTok(N.x, I.x, 0, 0); output view"
                + " V;");
    assertThat(judgement.proof()).isEqualTo(Proof.PARTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "(\\d+(?:\\.\\d+)?)~12.50",
        "(\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}\\.\\d{1,3})~10.0.0.1",
        "(\\d{2} ?\\d{2} ?\\d{6})~55 10 010143",
        "\\b([\\w.%+-]+@[A-Za-z0-9.-]+\\.[A-Za-z]{2,4})\\b~ann@example.com",
        "([a-z]{1,4}@[a-z]+\\.[a-z]{2,3})~ann@example.com",
        DATES + "~3/4/2019"
      })
  void aRepairKeepsValuesInOrdinaryText(String regex, String value) {
    Fix fix = repair(Programs.extracting("regex", regex));
    assertThat(fix.isLastResort()).isFalse();
    assertThat(Programs.check(fix.apply()).outcome()).isEqualTo(Outcome.STABLE);
    for (String setting : List.of("See %s.", "%s, then", "(%s)", "\"%s\"", "key=%s", "Key:%s")) {
      Table table = Programs.extract(Programs.output(fix.apply()), setting.formatted(value));
      assertWithMessage("%s in %s", fix.title(), setting).that(table.text(0, 0)).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "(\\b(?:in\\s)?\\d{2}-\\d{1,2}-\\d{1,2}\\b) ~ born on 19-03-14.",
        "(?<![\\w.])((?:\\d{1,3}\\.){3}\\d{1,3}(?::\\d{1,5})?)(?![\\w.]) ~ see 8.8.8.8:53."
      })
  void fixLosesNoValueAfterAWordOrWithAPartOfItsOwn(String regex, String text) {
    Cli.run("check", folder.write("p.aql", Programs.extracting("regex", regex)), "--fix");
    assertThat(Programs.extract(Programs.output(folder.read("p.aql")), text).size()).isEqualTo(1);
  }

  @Test
  void aRepairSaysWhatItStopsMatching() {
    Cli.run("check", folder.write("p.aql", Programs.extracting("regex", DATES)))
        .expect(1, "= stops matching: \"");
  }

  @Test
  void aRepairThatLosesOrdinaryTextIsMarkedAndNotMade() {
    String program = Programs.extracting("regex", DATES) + "redact V set x = '#';";
    Cli.run("check", folder.write("p.aql", program), "--fix")
        .expect(1, "as a last resort", "redact V");
    assertThat(folder.read("p.aql")).isEqualTo(program);
  }

  @Test
  void aRuleThatAnotherProgramRedactsWithIsLeftAlone() {
    String base = "create view B as extract regex /\\d{2,3}/ on D.text as v from Document D;";
    folder.write("base.aql", base);
    folder.write("a.aql", "include 'base.aql'; output view B;");
    folder.write("b.aql", "include 'base.aql'; redact B set v = 'X';");
    Cli.run("check", folder.root(), "--fix").expect(1, "as a last resort", "b.aql would leave");
    assertThat(folder.read("base.aql")).isEqualTo(base);
  }

  @Test
  void losingARangeOrMostNewValuesIsALastResort() {
    assertThat(repair(Programs.extracting("regex", "(-?\\d+(?:\\.\\d+)?)")).isLastResort())
        .isTrue();
    Programs.check(Programs.extracting("regex", "Note: ([^\\n]{1,40})(?![^\\n])"))
        .diagnostics()
        .get(0)
        .fixes()
        .forEach(fix -> assertThat(fix.isLastResort()).isTrue());
    assertThat(
            repair(
                    "create view V as extract regex '\\d{2,3}' on D.text as v from Document D;"
                        + " output view V;")
                .apply())
        .contains("'(?<!\\d)\\d{2,3}(?!\\d)'");
  }

  @Test
  void noRepairKillsAnOperandOrLeavesNothingToEdit() {
    String union =
        """
        create view A as extract regex /<(?<id>\\w+)>/ on D.text from Document D;
        create view B as extract all regex /\\bMRN(?<id>\\w+)/ on D.text from Document D;
        create view V as (select * from A) union all (select * from B); output view V;
        """;
    Judgement judgement = Programs.check(union);
    assertThat(judgement.outcome()).isEqualTo(Outcome.UNSTABLE);
    judgement
        .diagnostics()
        .get(0)
        .fixes()
        .forEach(
            fix ->
                assertThat(Programs.extract(Programs.output(fix.apply()), "<a1> MRN7").size())
                    .isEqualTo(2));
    String label =
        "create view V as extract all regex /(?<label>Weight): (?<kg>\\d+)\\d/ on D.text from"
            + " Document D; output view V;";
    assertThat(
            Programs.check(label).diagnostics().stream()
                .flatMap(d -> d.fixes().stream())
                .map(Fix::apply)
                .collect(joining()))
        .doesNotContain("@updatable label");
  }

  @Test
  void setsAreSpelledAsPeopleWriteThem() {
    assertThat(RegexSpelling.of(CharSet.range('/', '9'))).isEqualTo("[\\d\\/]");
    Random random = new Random(3);
    for (int i = 0; i < 500; i++) {
      CharSet set =
          CharSet.of(
              random
                  .ints(1 + random.nextInt(30), '\t', 0x90)
                  .mapToObj(Character::toString)
                  .collect(joining()));
      set = (random.nextBoolean() ? set : set.union(CharClasses.WORD));
      set = random.nextInt(4) == 0 ? set.complement() : set;
      Pattern spelled = Pattern.compile(RegexSpelling.of(set));
      for (int c = 0; c < 0x100; c++) {
        assertWithMessage("%s on %s", spelled, c)
            .that(spelled.matcher(Character.toString(c)).matches())
            .isEqualTo(set.contains(c));
      }
    }
  }

  @Test
  void fixAndDiffChangeOnlyTheRules() {
    String second =
        "create view W as extract regex /0?[1-9]|1[0-2]/ on D.text as m from Document D; output"
            + " view W;\n";
    byte[] old =
        ("-- caf\u00E9 cr\u00E8me\n" + Programs.extracting("regex", DATES) + second)
            .replace("\n", "\r\n")
            .getBytes(Charset.forName("windows-1252"));
    Path file = folder.write("p.aql", old);
    Cli.run("check", file, "--diff")
        .expect(1, "-create view V", "+create view W as extract regex /(?<!\\d)(?:0?[1-9]|1[0-2])");
    assertThat(folder.bytes("p.aql")).isEqualTo(old);
    Cli.run("check", file, "--fix").expect(0, "2 stable", "stops matching");
    assertThat(new String(folder.bytes("p.aql"), Charset.forName("windows-1252")))
        .matches("-- caf\u00E9 cr\u00E8me\r\n(?:[^\r\n]+\r\n){3}");
  }

  @Test
  void documentsGiveCountsAndTheCounterexample() {
    Path file =
        folder.write("p.aql", Programs.extracting("regex", "(\\d{8}|\\d{4}-\\d\\d-\\d\\d)"));
    folder.write("docs/a.txt", "Seen 20190412 and 2019-05-01.\n");
    Cli.run("check", file, "--docs", folder.path("docs"))
        .expect(1, "no edit broke any of the 2 cells", "it loses none of 2 rows");
    folder.write("docs/b.txt", "Title\nLot 72020-01-02 sent\n");
    Cli.run("check", file, "--docs", folder.path("docs"))
        .expect(
            1,
            "an edit can break 1 of the 3 cells",
            "Lot 72020-01-02 sent",
            "b.txt:2",
            "it loses 1 of 3 rows",
            "as a last resort");
    Cli.run("check", file, "--docs", folder.path("docs"), "-o", folder.path("docs/b.txt"))
        .expect(2, "will not write over");
  }

  @Test
  void documentsSettleAnUnprovenViewOrStatement() {
    String view =
        "create view N as extract regex /[a-z]+/ on D.text as x from Document D; create view V as"
            + " select N.x from N where Not(Equals(ToLowerCase(CombineSpans(N.x, RightContext(N.x,"
            + " 3))), ToLowerCase('QUARTZ-42')));";
    Path docs = folder.write("a.txt", "jasper-42 and quartz-17");
    Path file = folder.write("p.aql", view + " output view V;");
    Cli.run("check", file).expect(1, "1 unproven");
    Cli.run("check", file, "--docs", docs).expect(1, "1 unstable", "a.txt:1");
    Cli.run("check", folder.write("q.aql", view + " update V set x = 'quartz';"), "--docs", docs)
        .expect(1, "1 unstable", "which the statement gives");
  }

  @Test
  void anAcceptanceOutlivesAChangeOfStrategy() {
    Path file =
        folder.write(
            "p.aql", "/** @accept unproven too large */ " + Programs.extracting("regex", DATES));
    Cli.run("check", file).expect(0, "accepted");
    folder.write(
        "p.aql",
        "/** @accept match-boundary-moves known */ " + Programs.extracting("regex", DATES));
    Cli.run("check", file, "--budget", "1").expect(0, "accepted");
  }
}
