package dev.aqlc.lsp;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Files that several programs read. The timeout only keeps a hang from blocking the build. */
@Timeout(120)
class SharedFilesTest {
  private static final String SAFE = "(?<!\\d)\\d{8}(?!\\d)";
  private static final String UNSAFE = "\\d{8}|\\d{4}-\\d{2}-\\d{2}";

  @TempDir Path folder;
  private Editor editor;

  @BeforeEach
  void start() throws IOException {
    editor =
        Editor.started(
            "{rootUri: '" + folder.toUri() + "', capabilities: {workspace: {applyEdit: true}}}");
  }

  @AfterEach
  void stop() throws IOException {
    editor.close();
  }

  private static String view(String regex) {
    return "create view V as extract regex /" + regex + "/ on D.text as n from Document D;\n";
  }

  private String write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text).toUri().toString();
  }

  private String open(String name, String text) throws IOException {
    String uri = write(name, text);
    editor.type(uri, text);
    return uri;
  }

  private String lenses(String uri) throws IOException {
    return editor
        .result("textDocument/codeLens", Map.of("textDocument", Map.of("uri", uri)))
        .toString();
  }

  private JsonObject renamed(String uri, String words) throws IOException {
    return editor
        .result("textDocument/rename", editor.at(uri, words, Map.of("newName", "Fresh")))
        .getAsJsonObject()
        .getAsJsonObject("changes");
  }

  @Test
  void aProgramShowsTheFindingsOfWhatItIncludes() throws IOException {
    write("lib.aql", "/** @expect [[1]] */\n" + view(UNSAFE));
    String main = open("main.aql", "include 'lib.aql';\noutput view V;");
    assertThat(editor.diagnosticsWith("match-boundary-moves").toString())
        .contains("expectation-fails");
    assertThat(lenses(main)).contains("\"unstable\"");
  }

  @Test
  void aVerdictInAnIncludedFileNamesItsProgram() throws IOException {
    write("a.aql", "create regex P as /" + SAFE + "/; include 'lib.aql';");
    assertThat(lenses(open("lib.aql", view("(?&P)") + "output view V;")))
        .contains("as a part of a.aql");
    open("b.aql", "create regex P as /" + UNSAFE + "/; include 'lib.aql';");
    assertThat(editor.diagnosticsWith("match-boundary-moves")).hasSize(1);
  }

  @Test
  void aLibraryModuleShowsTheFindingsOfTheModulesThatOutputItsViews() throws IOException {
    write("top/t.aql", "module top; import view V from module lib; output view lib.V;");
    String lib = open("lib/a.aql", "module lib;\n" + view(UNSAFE) + "export view V;");
    assertThat(editor.diagnosticsWith("match-boundary-moves").toString())
        .contains("checked as a part of");
    assertThat(lenses(lib)).contains("\"unstable");
  }

  @Test
  void anErrorOfAnIncluderIsShownOnlyIfItHoldsUpAView() throws IOException {
    write("main.aql", "include 'lib.aql'; create view B as select N.x from Nope N;");
    String lib = open("lib.aql", view(UNSAFE) + "output view V;");
    assertThat(editor.diagnosticsWith("match-boundary-moves")).hasSize(1);
    editor.type(lib, "create view W as select B.x from B; output view W;");
    assertThat(editor.diagnosticsWith("Nope").toString()).contains("in main.aql:1: ");
  }

  @Test
  void editsAndRenamesReachThroughASymbolicLink() throws IOException {
    String shared = open("shared/v.aql", view(SAFE));
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("app")).resolve("l"), Path.of("../shared"));
    String main =
        open("app/m.aql", "include 'l/v.aql'; create view W as select V.n from V; output view W;");
    assertThat(lenses(main)).contains("\"stable");
    editor.type(shared, view(UNSAFE));
    assertThat(lenses(main)).contains("\"unstable");
    JsonObject changes = renamed(shared, "V as");
    assertThat(changes.keySet()).containsExactly(shared, main);
    assertThat(changes.getAsJsonArray(shared)).hasSize(1);
  }

  @Test
  void theAliasOfAnImportIsRenamed() throws IOException {
    String lib = open("lib/a.aql", "module lib;\n" + view(SAFE) + "export view V;");
    String program =
        "module app; import view V from module lib as %s; create view W as select %1$s.n from %1$s;"
            + " output view W;";
    String app = open("app/a.aql", program.formatted("V"));
    assertThat(renamed(lib, "V as").getAsJsonArray(app)).hasSize(4);

    editor.type(app, program.formatted("Mine"));
    JsonObject changes = renamed(app, "Mine");
    assertThat(changes.keySet()).containsExactly(app);
    assertThat(changes.getAsJsonArray(app)).hasSize(3);
  }

  @Test
  void aQuickFixKeepsTheExpectationsOfOtherPrograms() throws IOException {
    String text = view(UNSAFE) + "output view V;";
    write("a.aql", "include 'lib.aql';");
    String lib = open("lib.aql", text);
    Map<String, Integer> start = Map.of("line", 0, "character", 0);
    Map<String, Object> request =
        Map.of(
            "textDocument", Map.of("uri", lib),
            "range", Map.of("start", start, "end", start),
            "context", Map.of("diagnostics", List.of()));
    assertThat(editor.result("textDocument/codeAction", request).getAsJsonArray()).hasSize(1);

    write(
        "t.aql",
        "include 'lib.aql'; /** @expect 5[[2019-04-12]] */ create view X as select V.n from V;");
    editor.type(lib, text);
    assertThat(editor.result("textDocument/codeAction", request).getAsJsonArray()).isEmpty();
  }
}
