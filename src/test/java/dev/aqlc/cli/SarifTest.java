package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the specification and GitHub ask for beyond the schema. */
class SarifTest {
  private static final String VIEW =
      "create view V as extract regex /\\{(\\d{8}|\\d{4}-\\d{2}-\\d{2})|\\d{3}/ on D.text as day"
          + " from Document D; output view V;";

  @TempDir Path folder;

  private JsonObject run(String program) throws IOException {
    return Cli.run(
            "check", Files.writeString(folder.resolve("a.aql"), program), "--format", "sarif")
        .json()
        .getAsJsonArray("runs")
        .get(0)
        .getAsJsonObject();
  }

  private static JsonObject first(JsonObject holder, String list) {
    return holder.getAsJsonArray(list).get(0).getAsJsonObject();
  }

  @Test
  void bracesAreDoubledInMessagesAlone() throws IOException {
    JsonObject result =
        first(
            run(
                "create view V as extract regex /(\\d{1,2})-(\\d{2,4})/ on D.text return group 0 as"
                    + " x from Document D; output view \"{0}\";"),
            "results");
    assertThat(result.getAsJsonObject("message").get("text").getAsString()).contains("`{{0}}`");
    JsonObject repaired =
        first(
            run(
                "create view V as extract regex /<([^ ]{2,3})>/ on D.text return group 1 as x from"
                    + " Document D; output view V;"),
            "results");
    JsonObject fix = first(repaired, "fixes");
    assertThat(fix.get("description").toString()).contains("]{{3}}/");
    assertThat(fix.get("artifactChanges").toString()).contains("]{3}/");
  }

  @Test
  void githubsFingerprintSurvivesMovedLines() throws IOException {
    JsonObject before = first(run(VIEW), "results").getAsJsonObject("partialFingerprints");
    assertThat(before.get("primaryLocationLineHash").getAsString()).matches("\\p{XDigit}+:1");
    assertThat(first(run("\n\n" + VIEW), "results").getAsJsonObject("partialFingerprints"))
        .isEqualTo(before);
  }

  @Test
  void anAcceptedFindingIsNoResult() throws IOException {
    String code = first(run(VIEW), "results").get("ruleId").getAsString();
    JsonObject run = run("/** @accept " + code + " known */" + VIEW);
    assertThat(run.getAsJsonArray("results")).isEmpty();
    assertThat(
            first(first(run.getAsJsonObject("properties"), "acceptedResults"), "suppressions")
                .get("justification")
                .getAsString())
        .isEqualTo("known");
  }

  @Test
  void everyReportOfOneFormatIsWritten() throws IOException {
    Cli.run(
            "check",
            Files.writeString(folder.resolve("a.aql"), VIEW),
            "--format",
            "sarif",
            "-o",
            folder.resolve("a"),
            "--report",
            "sarif=" + folder.resolve("b"),
            "--report",
            "sarif=" + folder.resolve("c"))
        .expect(1);
    assertThat(Files.readString(folder.resolve("a"))).contains("2.1.0");
    assertThat(Files.mismatch(folder.resolve("a"), folder.resolve("b"))).isEqualTo(-1);
    assertThat(Files.mismatch(folder.resolve("a"), folder.resolve("c"))).isEqualTo(-1);
  }
}
