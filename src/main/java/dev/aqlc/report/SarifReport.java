package dev.aqlc.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import dev.aqlc.diagnostic.Catalogue;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.Version;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.source.Digests;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** SARIF 2.1.0, with what GitHub code scanning reads. */
final class SarifReport {
  private final Path root;
  private final Map<String, Integer> occurrences = new HashMap<>();

  SarifReport(Path root) {
    this.root = root;
  }

  String render(GateResult result) {
    JsonObject driver =
        Json.object(
            "name",
            "aqlc",
            "semanticVersion",
            Version.number(),
            "rules",
            Arrays.stream(Code.values()).map(SarifReport::rule).toList());
    JsonObject run =
        Json.object(
            "tool",
            Json.object("driver", driver),
            "columnKind",
            "utf16CodeUnits",
            "invocations",
            List.of(Json.object("executionSuccessful", result.exitCode() < 2)),
            "results",
            results(result, false),
            // GitHub ignores `suppressions`, so among the results these would be open alerts.
            "properties",
            Json.object("acceptedResults", results(result, true)));
    return Json.print(
        Json.object(
            "$schema",
            "https://json.schemastore.org/sarif-2.1.0.json",
            "version",
            "2.1.0",
            "runs",
            List.of(run)));
  }

  private List<JsonObject> results(GateResult result, boolean accepted) {
    return result.diagnostics().stream()
        .filter(
            d ->
                accepted
                    == d.notes().stream()
                        .anyMatch(note -> note.heading().equals(GateResult.ACCEPTED)))
        .map(this::result)
        .toList();
  }

  private static JsonObject rule(Code code) {
    return Json.object(
        "id",
        code.id(),
        "shortDescription",
        text(Catalogue.summary(code)),
        "fullDescription",
        text(Catalogue.description(code)),
        "help",
        Json.object(
            "text",
            braced(Catalogue.explanation(code)),
            "markdown",
            braced(Catalogue.explanation(code))),
        "defaultConfiguration",
        Json.object("level", code.severity().id()));
  }

  private JsonObject result(Diagnostic d) {
    String fingerprint = fingerprint(d);
    JsonObject result =
        Json.object(
            "ruleId",
            d.code().id(),
            "ruleIndex",
            List.of(Code.values()).indexOf(d.code()),
            "level",
            d.severity().id(),
            "message",
            message(ReportFormat.prose(d)),
            "locations",
            List.of(Json.object("physicalLocation", place(d.range()))),
            "partialFingerprints",
            Json.object("aqlcFinding/v1", fingerprint, "primaryLocationLineHash", fingerprint),
            "relatedLocations",
            IntStream.range(1, d.labels().size())
                .mapToObj(
                    i ->
                        Json.object(
                            "id",
                            i,
                            "physicalLocation",
                            place(d.labels().get(i).range()),
                            "message",
                            message(d.labels().get(i).text())))
                .toList(),
            "suppressions",
            d.notes().stream()
                .filter(note -> note.heading().equals(GateResult.ACCEPTED))
                .map(
                    note ->
                        Json.object(
                            "kind",
                            note.text().startsWith("listed in ") ? "external" : "inSource",
                            "justification",
                            note.text()))
                .toList());
    if (!d.fixes().isEmpty()) {
      result.add(
          "fixes", Json.object("fixes", d.fixes().stream().map(this::fix).toList()).get("fixes"));
    }
    return result;
  }

  private JsonObject fix(Fix fix) {
    return Json.object(
        "description",
        message(
            Stream.concat(
                    Stream.of(fix.markedTitle()),
                    fix.losses().stream().map(Diagnostic.Note::toString))
                .collect(joining("; "))),
        "artifactChanges",
        List.of(
            Json.object(
                "artifactLocation",
                artifact(fix.source()),
                "replacements",
                fix.replacements().stream()
                    .map(
                        edit ->
                            Json.object(
                                "deletedRegion",
                                region(edit.range()),
                                "insertedContent",
                                Json.object("text", edit.text())))
                    .toList())));
  }

  /**
   * A finding is known by its view and column, and anything else by the text that it points at;
   * neither moves with lines.
   */
  private String fingerprint(Diagnostic d) {
    String subject =
        d.view() != null
            ? d.view() + "\n" + (d.witness() == null ? "" : d.witness().column())
            : d.range().text();
    String digest =
        Digests.of(String.join("\n", SourceFiles.relative(d.file(), root), d.code().id(), subject));
    return digest + ":" + occurrences.merge(digest, 1, Integer::sum);
  }

  private JsonObject place(SourceRange range) {
    return Json.object("artifactLocation", artifact(range.source()), "region", region(range));
  }

  private JsonObject artifact(Source source) {
    String path = SourceFiles.relative(source.name(), root);
    return Json.object(
        "uri",
        path.isEmpty()
            ? "."
            : java.net.URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/"));
  }

  private static JsonObject region(SourceRange range) {
    return Json.object(
        "startLine",
        range.start().line(),
        "startColumn",
        range.start().column(),
        "endLine",
        range.stop().line(),
        "endColumn",
        range.stop().column());
  }

  /** In a message, square brackets would make links. */
  private static JsonObject message(String text) {
    return text(text.replace("](", "\\]("));
  }

  private static JsonObject text(String text) {
    return Json.object("text", braced(text));
  }

  /** A single brace would begin or end a placeholder (section 3.11.5). */
  private static String braced(String text) {
    return text.replace("{", "{{").replace("}", "}}");
  }
}
