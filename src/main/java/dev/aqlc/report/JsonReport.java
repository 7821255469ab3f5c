package dev.aqlc.report;

import com.google.gson.JsonObject;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.driver.GateResult;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.Judgement;
import java.util.stream.Stream;

/** {@code check --format json}. Its field names are a public promise. */
final class JsonReport {
  private JsonReport() {}

  static String render(GateResult result) {
    return Json.print(
        Json.object(
            "views",
            result.judgements().stream()
                .filter(judgement -> judgement.statement() == null)
                .map(JsonReport::view)
                .toList(),
            "statements",
            result.judgements().stream()
                .filter(Judgement::hasVerdict)
                .flatMap(
                    judgement ->
                        Stream.ofNullable(judgement.statement())
                            .map(statement -> statement(statement, judgement)))
                .toList(),
            "diagnostics",
            result.diagnostics().stream().map(JsonReport::diagnostic).toList()));
  }

  private static JsonObject statement(CleaningStatement statement, Judgement judgement) {
    return Json.object(
        "file",
        judgement.file(),
        "line",
        statement.line(),
        "verb",
        statement.verb(),
        "view",
        statement.target().name(),
        "verdict",
        judgement.outcome().id(),
        "assumptions",
        judgement.assumed(),
        "accepted",
        judgement.isAccepted());
  }

  private static JsonObject view(Judgement judgement) {
    return Json.object(
        "file",
        judgement.output().file(),
        "view",
        judgement.output().name(),
        "verdict",
        judgement.outcome().id(),
        "failedConditions",
        judgement.failedConditions(),
        "proof",
        judgement.proof() == null ? null : judgement.proof().id(),
        "assumptions",
        judgement.assumed(),
        "accepted",
        judgement.isAccepted());
  }

  private static JsonObject diagnostic(Diagnostic d) {
    Witness w = d.witness();
    return Json.object(
        "code",
        d.code().id(),
        "severity",
        d.severity().id(),
        "message",
        d.message(),
        "file",
        d.file(),
        "range",
        range(d.range()),
        "view",
        d.view(),
        "witness",
        w == null
            ? null
            : Json.object(
                "column",
                w.column(),
                "document",
                w.document(),
                "begin",
                w.begin(),
                "end",
                w.end(),
                "replacement",
                w.replacement()),
        "related",
        d.labels().stream()
            .skip(1)
            .map(
                label ->
                    Json.object(
                        "file",
                        label.range().source().name(),
                        "range",
                        range(label.range()),
                        "message",
                        label.text()))
            .toList(),
        "notes",
        d.notes(),
        "fixes",
        d.fixes().stream()
            .map(
                fix ->
                    Json.object(
                        "title",
                        fix.markedTitle(),
                        "lastResort",
                        fix.isLastResort(),
                        "losses",
                        fix.losses(),
                        "file",
                        fix.source().name(),
                        "edits",
                        fix.replacements().stream()
                            .map(
                                edit ->
                                    Json.object("range", range(edit.range()), "text", edit.text()))
                            .toList()))
            .toList());
  }

  private static JsonObject range(SourceRange range) {
    return Json.object("start", position(range.start()), "end", position(range.stop()));
  }

  private static JsonObject position(Source.Position position) {
    return Json.object("line", position.line(), "column", position.column());
  }
}
