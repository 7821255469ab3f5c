package dev.aqlc.lsp;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the specification asks of a server. The timeout only keeps a hang from blocking the build.
 */
@Timeout(120)
class ProtocolTest {
  private static final String DATES =
      "create view Dates as extract regex /(\\d{8}|\\d{4}-\\d{2}-\\d{2})/ on D.text as day from"
          + " Document D; output view Dates;";
  private static final String NAMES =
      "/** @updatable none */ create view V as extract dictionary 'names.dict' on D.text as n from"
          + " Document D; output view V;";

  @TempDir Path folder;

  private static int code(JsonObject response) {
    assertThat(response.toString()).doesNotContain("\\tat ");
    return response.getAsJsonObject("error").get("code").getAsInt();
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void requestsOutOfTurnAreRefused() throws IOException {
    try (Editor editor = new Editor()) {
      Map<String, Object> symbols = Map.of("textDocument", Map.of("uri", "untitled:a"));
      assertThat(code(editor.ask("textDocument/documentSymbol", symbols))).isEqualTo(-32002);
      editor.type("untitled:a", DATES);
      editor.result("initialize", Map.of());
      assertThat(editor.result("textDocument/documentSymbol", symbols).toString()).isEqualTo("[]");
      assertThat(code(editor.ask("initialize", Map.of()))).isEqualTo(-32600);
      for (String unknown : List.of("textDocument/foldingRange", "no/such", "$/none")) {
        assertThat(code(editor.ask(unknown, symbols))).isEqualTo(-32601);
      }
      assertThat(code(editor.ask("workspace/executeCommand", Map.of("command", "aqlc.preview"))))
          .isEqualTo(-32602);
      assertThat(code(editor.ask("textDocument/hover", symbols))).isEqualTo(-32602);
      assertThat(code(editor.ask("textDocument/codeLens", Map.of()))).isEqualTo(-32602);
      assertThat(editor.ask("shutdown", List.of()).has("error")).isFalse();
      assertThat(code(editor.ask("textDocument/documentSymbol", symbols))).isEqualTo(-32600);
    }
  }

  @Test
  void aDictionaryThatAppearsClearsItsError() throws IOException {
    try (Editor editor =
        Editor.started(
            "{capabilities: {workspace: {didChangeWatchedFiles: {dynamicRegistration: true}}}}")) {
      assertThat(editor.awaitCall("client/registerCapability").toString())
          .contains("workspace/didChangeWatchedFiles");
      editor.type(folder.resolve("a.aql").toUri().toString(), NAMES);
      assertThat(editor.diagnostics().toString()).contains("names.dict");
      editor.tell(
          "workspace/didChangeWatchedFiles",
          Map.of(
              "changes",
              List.of(Map.of("uri", write("names.dict", "Ann").toUri().toString(), "type", 1))));
      assertThat(editor.diagnostics()).isEmpty();
    }
  }

  @Test
  void anIncludedFileIsCheckedAsAPartWhereverItLies() throws IOException {
    String part = "create view V as select D.day from Dates D; output view V;";
    write(
        "rules/main.aql",
        DATES.replace("output view Dates;", "")
            + "include 'sub/middle.aql'; include '../shared/far.aql';");
    write("rules/sub/middle.aql", "include 'sub/deep/part.aql';");
    try (Editor editor = Editor.started("{rootUri: '" + folder.toUri() + "'}")) {
      editor.type(write("rules/sub/deep/part.aql", part).toUri().toString(), part);
      assertThat(editor.diagnosticsWith("code").toString()).doesNotContain("unknown-name");
      editor.type(write("shared/far.aql", "").toUri().toString(), part.replace("V", "W"));
      assertThat(editor.diagnosticsWith("code").toString()).contains("match-boundary-moves");
    }
  }

  @Test
  void aUriMayHoldWhatTheEditorHasNotEscaped() throws IOException {
    write("a [b] {c} 5% \u00e9/names.dict", "Ann");
    try (Editor editor = Editor.started("{}")) {
      editor.type(folder.toUri() + "a [b] {c} 5% \u00e9/a.aql", NAMES);
      assertThat(editor.diagnostics()).isEmpty();
      editor.type("file://localhost" + write("names.dict", "Ann").resolveSibling("b.aql"), NAMES);
      assertThat(editor.diagnostics()).isEmpty();
    }
  }

  @Test
  void aPlainClientGetsPlainAnswers() throws IOException {
    try (Editor editor =
        Editor.started(
            "{capabilities: {workspace: {applyEdit: true}, textDocument: {hover: {contentFormat:"
                + " ['markdown']}}}}")) {
      editor.type("untitled:a", DATES);
      JsonObject finding = editor.diagnosticsWith("code").get(0).getAsJsonObject();
      assertThat(finding.has("relatedInformation")).isFalse();
      Map<String, Object> here =
          editor.at(
              "untitled:a",
              "Dates",
              Map.of("range", finding.get("range"), "context", Map.of("diagnostics", List.of())));
      assertThat(editor.result("textDocument/documentSymbol", here).toString())
          .containsMatch("\"kind\":5,\"location\"");
      assertThat(editor.result("textDocument/hover", here).toString())
          .contains("\"markdown\",\"value\":\"    view Dates");
      assertThat(editor.result("textDocument/completion", here).toString())
          .doesNotContain("\"kind\":22");
      JsonElement command = editor.result("textDocument/codeAction", here).getAsJsonArray().get(0);
      assertThat(command.getAsJsonObject().get("command").getAsString()).isEqualTo("aqlc.repair");
      editor.request("workspace/executeCommand", command);
      assertThat(editor.awaitCall("workspace/applyEdit").toString()).contains("newText");
    }
  }

  @Test
  void onlyTheKindsOfActionThatAreAskedForAreGiven() throws IOException {
    try (Editor editor = Editor.started("{}")) {
      editor.type("untitled:a", DATES);
      JsonElement range = editor.diagnosticsWith("code").get(0).getAsJsonObject().get("range");
      for (String kind : List.of("quickfix", "source.organizeImports")) {
        assertThat(
                editor
                    .result(
                        "textDocument/codeAction",
                        editor.at(
                            "untitled:a",
                            "Dates",
                            Map.of(
                                "range",
                                range,
                                "context",
                                Map.of("diagnostics", List.of(), "only", List.of(kind)))))
                    .getAsJsonArray())
            .hasSize(kind.equals("quickfix") ? 1 : 0);
      }
    }
  }

  @Test
  void theProjectFileIsRead() throws IOException {
    write(
        "aqlc.project.json",
        "{\"searchPath\": [\"lib\"], \"baseline\": \"b.json\", \"sample\": \"note.txt\"}");
    write(
        "b.json",
        "{\"aqlcBaseline\": 1, \"findings\": [{\"file\": \"a.aql\", \"view\": \"Dates\", \"code\":"
            + " \"match-boundary-moves\", \"column\": \"day\"}]}");
    write("lib/names.dict", "Ann");
    write("note.txt", "on 20190412");
    String uri = folder.resolve("a.aql").toUri().toString();
    try (Editor editor = Editor.started("{}")) {
      editor.type(uri, NAMES + DATES);
      assertThat(
              editor.diagnosticsWith("code").asList().stream()
                  .map(d -> d.getAsJsonObject().get("severity").getAsInt())
                  .toList())
          .containsExactly(3);
      assertThat(editor.result("textDocument/hover", editor.at(uri, "Dates", Map.of())).toString())
          .containsMatch("unstable \\(accepted\\).*1 row in note.txt.*20190412");
      editor.tell(
          "workspace/didChangeWatchedFiles",
          Map.of(
              "changes",
              List.of(
                  Map.of(
                      "uri",
                      write("aqlc.project.json", "{\"buget\": 1}").toUri().toString(),
                      "type",
                      2))));
      assertThat(editor.diagnosticsWith("buget").toString()).contains("did you mean `budget`");
    }
  }
}
