package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonObject;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CheckCommandTest {
  private static final String STABLE = Programs.extracting("regex", "<(\\d+)>");
  private static final String UNSTABLE =
      Programs.extracting("regex", "(\\d{8}|\\d{4}-\\d{2}-\\d{2})");

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
  }

  @Test
  void theSamplesAreWhereTheyBelong() {
    Cli.run("check", "samples/discharge/stable", "samples/deidentify", "samples/logs")
        .expect(0, "11 views: 11 stable");
    Cli.run("check", "samples/discharge/unstable").expect(1, "6 views: 6 unstable");
    Cli.run("check", "samples/discharge").expect(1, "13 views: 7 stable, 6 unstable\n");
  }

  @Test
  void theGateNeverPassesByAccident() {
    Cli.run("check", folder.root()).expect(2, "nothing-to-check");
    Cli.run("check", folder.path("absent.aql")).expect(2, "no such file");
    Cli.run("check", folder.write("empty.aql", "")).expect(2, "no output view");
    Cli.run("check", folder.write("binary.aql", new byte[] {1, 0, 0, 0, 2})).expect(2, "binary");
    Cli.run("check", folder.write("a.aql", STABLE), "--budget", "1").expect(1, "unproven");
    Cli.run("check", folder.path("a.aql"), "--baseline", folder.path("absent.json"))
        .expect(2, "absent.json");
    Cli.run("check").expect(2);
    Cli.run("chekc", ".").expect(2, "did you mean");
    Cli.run().expect(2, "Usage");
  }

  @ParameterizedTest
  @EnumSource
  void aBrokenFileShowsInEveryFormatAndHidesNoOther(ReportFormat format) {
    folder.write("a.aql", "create view;");
    folder.write("b.aql", UNSTABLE);
    Cli.run("check", folder.root(), "--format", format)
        .expect(2, "syntax-error", "match-boundary-moves");
  }

  @Test
  void jsonHasTheFixedFields() {
    JsonObject report =
        Cli.run("check", "--format", "json", Programs.CASES.resolve("stability/paper-unify.aql"))
            .expect(1)
            .json();
    JsonObject view = report.getAsJsonArray("views").get(0).getAsJsonObject();
    assertThat(Stream.of("view", "verdict", "failedConditions").map(view::get).toList().toString())
        .isEqualTo("[\"Result\", \"unstable\", [\"case-4\"]]");
    JsonObject diagnostic = report.getAsJsonArray("diagnostics").get(0).getAsJsonObject();
    assertThat(diagnostic.keySet())
        .containsAtLeast("code", "severity", "message", "file", "range", "view", "witness");
    assertThat(diagnostic.get("witness").toString())
        .isEqualTo(
            "{\"column\":\"U\",\"document\":\" had MA 7 Va"
                + " a\",\"begin\":5,\"end\":7,\"replacement\":\"Aa\"}");
    String line =
        Programs.read(Programs.CASES.resolve("stability/paper-unify.aql")).lines().toList().get(2);
    assertThat(diagnostic.get("range").toString())
        .isEqualTo(
            "{\"start\":{\"line\":3,\"column\":%d},\"end\":{\"line\":3,\"column\":%d}}"
                .formatted(line.indexOf("([A-Z]{2,}") + 1, line.indexOf("[ ,]") + 1));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void encodingsAndCrlfKeepTheColumns(String charset, boolean marked) {
    Path file =
        folder.write(
            "a.aql",
            ((marked ? "\uFEFF" : "") + "-- caf\u00E9\r\n/* \u20AC */ output view Nope;\r\n")
                .getBytes(Charset.forName(charset)));
    Cli.run("check", file).expect(2, "a.aql:2:21", "/* \u20AC */");
  }

  @Test
  void colourNeedsATerminalAndHonoursNoColor() {
    Path file = folder.write("a.aql", UNSTABLE);
    assertThat(Cli.on(true, Map.of(), "check", file).out()).contains("\033[");
    assertThat(
            Cli.on(true, Map.of("NO_COLOR", "1"), "check", file).out()
                + Cli.run("check", file).out())
        .doesNotContain("\033");
  }

  @Test
  void usersTextStaysTextInAnnotationsAndXml() throws Exception {
    Path file = folder.write("a,b%.aql", UNSTABLE.replace(" V", " \"<&\033]]>%0A\""));
    List<String> lines = Cli.run("check", file, "--format", "github").out().lines().toList();
    assertThat(lines).hasSize(2);
    assertThat(lines.get(0))
        .matches(
            "::error file=[^,]*a%2Cb%25.aql,line=1,endLine=1,col=\\d+,endColumn=\\d+,title=aqlc%3A"
                + " match-boundary-moves::.*%250A.*%0A.*");
    Cli.run("check", file, "--format", "junit", "-o", folder.path("out/report.xml"))
        .expect(1, "error[match-boundary-moves]");
    org.w3c.dom.Document xml =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.path("out/report.xml").toFile());
    assertThat(xml.getElementsByTagName("failure").item(0).getTextContent())
        .contains("<&\\u001B]]>");
  }

  @Test
  void sarifFingerprintsSurviveMovedLines() {
    Function<String, JsonObject> result =
        program ->
            Cli.run("check", folder.write("my rules.aql", program), "--format", "sarif")
                .json()
                .getAsJsonArray("runs")
                .get(0)
                .getAsJsonObject()
                .getAsJsonArray("results")
                .get(0)
                .getAsJsonObject();
    JsonObject first = result.apply(UNSTABLE);
    JsonObject moved = result.apply("\n\n" + UNSTABLE);
    assertThat(moved.get("partialFingerprints")).isEqualTo(first.get("partialFingerprints"));
    assertThat(moved.get("locations")).isNotEqualTo(first.get("locations"));
    assertThat(first.get("fixes").toString()).contains("my%20rules.aql");
  }

  @Test
  void aBaselineLetsOnlyNewFindingsFail() {
    Path baseline = folder.path("baseline.json");
    folder.write("rules/old.aql", UNSTABLE);
    Cli.run("check", folder.path("rules"), "--write-baseline", baseline)
        .expect(0, "unstable (accepted)");
    folder.write("rules/old.aql", "-- moved\n" + UNSTABLE);
    Cli.run("check", folder.path("rules"), "--baseline", baseline)
        .expect(0, "note[match-boundary-moves]");
    folder.write("rules/new.aql", UNSTABLE);
    Cli.run("check", folder.path("rules"), "--baseline", baseline)
        .expect(1, "2 unstable (1 accepted)");
    Cli.run("check", folder.write("rules/old.aql", STABLE), "--baseline", baseline)
        .expect(0, "no longer needed");
    Cli.run(
            "check",
            folder.path("rules"),
            "--baseline",
            folder.write("later.json", "{\"aqlcBaseline\": 2}"))
        .expect(2, "version 2");
  }

  @Test
  void aVersionOneBaselineStillOpens() {
    Cli.run(
            "check",
            "src/test/resources/formats/v1/unstable.aql",
            "--baseline",
            "src/test/resources/formats/v1/baseline.json")
        .expect(0, "(1 accepted)");
  }

  @Test
  void anAcceptedViewKeepsItsTrueVerdict() {
    Cli result =
        Cli.run(
            "check",
            "--format",
            "json",
            folder.write(
                "a.aql",
                "/** @accept match-boundary-moves dates stand alone here */\n" + UNSTABLE));
    result.expect(0, "\"verdict\": \"unstable\"", "\"accepted\": true", "dates stand alone here");
    Cli.run("check", folder.write("a.aql", "/** @accept shared-cell not this one */\n" + UNSTABLE))
        .expect(1, "unused-acceptance");
  }

  @Test
  void oneFileOfAModuleFindsItsImports() {
    Cli.run("check", "samples/deidentify/rules/people/names.aql").expect(0, "1 view: 1 stable");
    folder.write("lib/parts/a.aql", "create regex N as /\\d+/;");
    Path main =
        folder.write(
            "main.aql",
            "include 'parts/*.aql'; include 'none/*.aql' allow empty_fileset;\n"
                + Programs.extracting("regex", "<((?&N))>"));
    Cli.run("check", main).expect(2, "cannot find", "1 error");
    Cli.run("check", main, "--search-path", folder.path("lib")).expect(0);
  }

  @Test
  void explainsAndHelps() {
    String program = "samples/discharge/stable/value-consistency.aql";
    Cli.run("explain", program)
        .expect(
            0,
            "join Equals(S.id, F.id)",
            "Prov:",
            "c1{<RECORD ID=\"} id{\\d+}",
            "restricted characters: [<]",
            "case-4         holds");
    Cli.run("explain", program, "--format", "dot").expect(0, "digraph \"DischargeDates\"", " -> ");
    Cli.run("explain", "samples/discharge/stable/age.aql", "--automaton").expect(0, "age{ [0-9]");
    Cli.run("explain", "samples/deidentify/rules", "--view", "Names")
        .expect(0, "outside the paper's core algebra");
    Cli.run("help", "shared-cell").expect(0, "One span can stand in two cells");
    Cli.run("help", "shared-cel").expect(2, "did you mean `shared-cell`?");
    Cli.run("help").expect(0, "internal-error");
    Cli.run("clean", "--help").expect(0, "values; $1 is");
  }
}
