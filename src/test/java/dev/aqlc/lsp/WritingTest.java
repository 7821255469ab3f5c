package dev.aqlc.lsp;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.aqlc.source.Source;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What helps an author who is writing a rule. The timeout only keeps a hang from blocking the
 * build.
 */
@Timeout(120)
class WritingTest {
  private static final String URI_A = "untitled:a";

  /** Each word in capitals and with a `_` is one symbol, and no other has its name. */
  private static final String PROGRAM =
      """
      create regex DAY_ as /\\d{8}/;
      create dictionary WORDS_ as ('on');
      /** @expect on [[COLUMN_:20190412]] */
      create view FOUND_ as extract regex /(?<COLUMN_>(?&DAY_))|-(?<COLUMN_>\\d)/ on D.text from Document D;
      create view Word as extract dictionary 'WORDS_' on D.text as COLUMN_ from Document D;
      create view Star as select * from FOUND_ where NotNull(FOUND_.COLUMN_);
      /** @updatable COLUMN_ */
      create view Both as (select ALIAS_.COLUMN_ from Star ALIAS_) union all (select W.* from Word W);
      create view Other as select B.COLUMN_ as day from Both B where Not(MatchesDict('WORDS_', B.COLUMN_));
      output view Both;
      output view FOUND_;
      redact Both set COLUMN_ = Mask(COLUMN_, '*');
      """;

  @TempDir Path folder;
  private Editor editor;

  @BeforeEach
  void start() throws IOException {
    editor = Editor.started("{rootUri: '" + folder.toUri() + "'}");
  }

  @AfterEach
  void stop() throws IOException {
    editor.close();
  }

  private static int offset(String text, JsonElement range, String side) {
    JsonObject position = range.getAsJsonObject().getAsJsonObject(side);
    return new Source("", text)
        .offset(position.get("line").getAsInt() + 1, position.get("character").getAsInt() + 1);
  }

  private static String cut(String text, JsonElement holder) {
    JsonElement range = holder.getAsJsonObject().get("range");
    return text.substring(offset(text, range, "start"), offset(text, range, "end"));
  }

  private static String edited(String text, JsonElement edits) {
    StringBuilder result = new StringBuilder(text);
    edits.getAsJsonArray().asList().stream()
        .map(JsonElement::getAsJsonObject)
        .sorted(
            (a, b) -> offset(text, b.get("range"), "start") - offset(text, a.get("range"), "start"))
        .forEachOrdered(
            edit ->
                result.replace(
                    offset(text, edit.get("range"), "start"),
                    offset(text, edit.get("range"), "end"),
                    edit.get("newText").getAsString()));
    return result.toString();
  }

  private JsonObject rename(String uri, String words, String name) throws IOException {
    return editor.ask("textDocument/rename", editor.at(uri, words, Map.of("newName", name)));
  }

  @ParameterizedTest
  @CsvSource({"DAY_", "WORDS_", "FOUND_", "COLUMN_", "ALIAS_"})
  void aSymbolIsRenamedEverywhere(String name) throws IOException {
    editor.type(URI_A, PROGRAM);
    JsonObject response = rename(URI_A, name, "fresh");
    assertThat(response.get("error")).isNull();
    assertThat(
            edited(
                PROGRAM, response.getAsJsonObject("result").getAsJsonObject("changes").get(URI_A)))
        .isEqualTo(PROGRAM.replace(name, "fresh"));
  }

  @ParameterizedTest
  @CsvSource({
    "FOUND_, Word, defined twice",
    "FOUND_, select, would give an error",
    "FOUND_, a b, letters",
    "text, body, is not defined in the program",
    "Mask, M, no name here"
  })
  void aRenameThatWouldDoHarmIsRefused(String name, String fresh, String reason)
      throws IOException {
    editor.type(URI_A, PROGRAM);
    assertThat(rename(URI_A, name, fresh).getAsJsonObject("error").toString()).contains(reason);
  }

  @Test
  void aUseInABrokenStatementIsNotLeftBehind() throws IOException {
    editor.type(URI_A, "create view X as select F.day form FOUND_ F;\n" + PROGRAM);
    assertThat(rename(URI_A, "FOUND_", "fresh").toString()).contains("might be missed");
  }

  @Test
  void otherModulesAreReachedThoughTheyAreNotOpen() throws IOException {
    Map<String, String> files =
        Map.of(
            "base/a.aql",
                "module base; create view OLD as extract regex /a/ on D.text as x from Document D;"
                    + " export view OLD;",
            "one/a.aql",
                "module one; import view OLD from module base as Mine; create view V as select"
                    + " Mine.x from Mine; output view V;",
            "two/a.aql",
                "module two; import module base; create view V as select O.x from base.OLD O;"
                    + " output view V;");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.createDirectories(folder.resolve(file.getKey()).getParent());
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    String uri = folder.resolve("base/a.aql").toUri().toString();
    editor.type(uri, files.get("base/a.aql"));
    JsonObject changes =
        rename(uri, "OLD", "Fresh").getAsJsonObject("result").getAsJsonObject("changes");
    assertThat(changes.keySet()).hasSize(3);
    for (String changed : changes.keySet()) {
      String text = Files.readString(Path.of(URI.create(changed)));
      assertThat(edited(text, changes.get(changed))).isEqualTo(text.replace("OLD", "Fresh"));
    }
    for (boolean withDefinition : List.of(true, false)) {
      assertThat(
              editor
                  .result(
                      "textDocument/references",
                      editor.at(
                          uri,
                          "OLD",
                          Map.of("context", Map.of("includeDeclaration", withDefinition))))
                  .getAsJsonArray())
          .hasSize(withDefinition ? 5 : 4);
    }
  }

  @Test
  void tokensReachIntoRegexes() throws IOException {
    String text =
        """
        /* \uD83D\uDE00 */ create regex R as /(?x) a
        [b-d]+/;
        create view V as extract regex /\\b(?<n>(?&R))\\./ on D.text from Document D;
        """;
    editor.type(URI_A, text);
    JsonArray data =
        editor
            .result("textDocument/semanticTokens/full", editor.at(URI_A, "V", Map.of()))
            .getAsJsonObject()
            .getAsJsonArray("data");
    List<String> tokens = new ArrayList<>();
    for (int i = 0, line = 0, column = 0; i < data.size(); i += 5) {
      column = (data.get(i).getAsInt() == 0 ? column : 0) + data.get(i + 1).getAsInt();
      line += data.get(i).getAsInt();
      tokens.add(
          text.lines().toList().get(line).substring(column, column + data.get(i + 2).getAsInt())
              + " "
              + Colours.LEGEND.getTokenTypes().get(data.get(i + 3).getAsInt()));
    }
    assertThat(tokens)
        .containsAtLeast(
            "create keyword",
            "R macro",
            " a regexp",
            "[b-d] type",
            "+ number",
            "V struct",
            "\\b keyword",
            "(?< operator",
            "n property",
            "R macro",
            "\\./ regexp",
            "D variable",
            "text property")
        .inOrder();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      value = {
        "FollowsTok(A.x, LeftContext(B.x, 1), |~FollowsTok(~2",
        "Not(LeftContext(B.x, |~LeftContext(~1",
        "ContainsRegex(/a,(/, 'DOTALL|~ContainsRegex(~1",
        "ContainsRegex(/a/, A|~ContainsRegex(~2",
        "twice(1, |~twice(a Integer, b Integer)~1"
      })
  void signaturesFollowACallThatIsNotFinished(String typed, String label, int active)
      throws IOException {
    editor.type(
        URI_A,
        "create function twice(a Integer, b Integer) return Integer external_name 'a.jar:A!b'"
            + " language java;\n"
            + "create view V as select * from A where "
            + typed);
    JsonObject help =
        editor
            .result("textDocument/signatureHelp", editor.at(URI_A, "|", Map.of()))
            .getAsJsonObject();
    assertThat(
            help.getAsJsonArray("signatures").get(0).getAsJsonObject().get("label").getAsString())
        .startsWith(label);
    assertThat(help.get("activeParameter").getAsInt()).isEqualTo(active);
  }

  private JsonElement preview(String words, String sample) throws IOException {
    return editor.result(
        "workspace/executeCommand",
        Map.of(
            "command",
            "aqlc.preview",
            "arguments",
            List.of(editor.at(URI_A, words, Map.of("uri", URI_A, "text", sample)))));
  }

  @Test
  void thePreviewShowsTheViewAtTheCursor() throws IOException {
    editor.type(URI_A, PROGRAM + "\n\n  \ncreate view Half as select");
    String sample = "\uD83D\uDE00 on\r\n20190412 -7";
    assertThat(
            preview("(?&DAY_)", sample).getAsJsonObject().getAsJsonArray("cells").asList().stream()
                .map(cell -> cut(sample, cell))
                .toList())
        .containsExactly("20190412", "7");
    assertThat(preview("output view Both", sample).getAsJsonObject().get("rows").getAsInt())
        .isEqualTo(3);
    assertThat(preview("Half", sample).getAsJsonObject().get("problem").getAsString())
        .contains("expected");
    assertThat(preview("  \n", sample).isJsonNull()).isTrue();
    JsonObject many = preview("(?&DAY_)", "-1".repeat(6000)).getAsJsonObject();
    assertThat(many.getAsJsonArray("cells")).hasSize(5000);
    assertThat(many.get("truncated").getAsBoolean()).isTrue();
  }

  @Test
  void verdictsAndFailedExpectationsMoveWithTheirViews() throws IOException {
    String dates =
        "/** @expect [[1]] */ create view Dates as extract regex /(\\d{8}|\\d{4}-\\d{2}-\\d{2})/ on"
            + " D.text as day from Document D; output view Dates;\n"
            + "redact Dates set day = '';";
    for (String text : List.of(dates, "create regex R as /a/;\n\n  " + dates)) {
      editor.type(URI_A, text);
      assertThat(
              editor.diagnosticsWith("match-boundary").asList().stream()
                  .map(d -> cut(text, d))
                  .toList())
          .containsExactly("@expect [[1]]", "(\\d{8}|\\d{4}-\\d{2}-\\d{2})");
      assertThat(
              editor
                  .result("textDocument/codeLens", editor.at(URI_A, "Dates", Map.of()))
                  .toString())
          .containsMatch("\"unstable\".*\"needs no verdict\"");
    }
  }
}
