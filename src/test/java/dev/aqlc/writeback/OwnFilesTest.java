package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonParser;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command writes over its own files, or takes one for a document. */
class OwnFilesTest {
  private Workbench bench;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    bench = Workbench.in(root);
    bench.write("docs/a.txt", "[ann@one.test]\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "extract @q.aql @docs -o @docs/a.txt",
        "extract @q.aql @docs/a.txt -o @docs/a.txt",
        "extract @q.aql @docs -o @link.csv",
        "extract @q.aql @docs -o @words.dict",
        "extract @q.aql @docs -o @part.inc",
        "extract @q.aql @docs --count -o @q.aql",
        "check @q.aql -o @words.dict",
        "check @q.aql --report json=@part.inc",
        "check @q.aql --write-baseline @words.dict",
        "check @q.aql --baseline @base.json -o @base.json",
        "check @q.aql -o @r --report json=@r",
        "clean @p.aql @docs --map v=@out/a.txt --out @out"
      })
  void anOutputNeverReplacesAnInput(String command) throws IOException {
    Map<String, String> files =
        Map.of(
            "q.aql",
            "include 'part.inc'; output view W;",
            "part.inc",
            "create view W as extract dictionary 'words.dict' on D.text as w from Document D;",
            "words.dict",
            "ann\nbob\n",
            "base.json",
            "{\"aqlcBaseline\": 1, \"findings\": []}",
            "out/a.txt",
            "a,b\n",
            "docs/a.txt",
            "[a]");
    files.forEach(bench::write);
    Files.createSymbolicLink(bench.path("link.csv"), bench.path("docs/a.txt"));
    bench.run(command).expect(2, "will not write over");
    files.forEach((name, text) -> assertThat(bench.read(name)).isEqualTo(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "tsv", "xlsx", "jsonl", "json", "txt"})
  void anExportAmongTheDocumentsIsNotOne(String ending) throws IOException {
    bench.run("extract @p.aql @docs -o @docs/rows." + ending).expect(0);
    bench.run("extract @p.aql @docs -o @docs/rows." + ending).expect(0);
    byte[] export = bench.folder().bytes("docs/rows." + ending);
    Files.move(bench.path("docs/rows." + ending), bench.path("docs/renamed"));
    assertThat(bench.run("extract @p.aql @docs --count").expect(0, "skipped renamed").out())
        .isEqualTo("1\n");
    bench.mask("--out @out").expect(0, "left out renamed", "holds original text");
    assertThat(bench.list("out")).containsExactly("a.txt");
    bench.mask("--in-place").expect(0, "skipped renamed");
    assertThat(bench.folder().bytes("docs/renamed")).isEqualTo(export);
  }

  @Test
  void theProgramAndItsMapAreNotCleaned() throws IOException {
    bench.write("docs/p.aql", bench.read("p.aql") + "-- [x]");
    bench.write("docs/m.csv", "ann@one.test,x\n[x],y\n");
    bench
        .run("clean @docs/p.aql @docs --map v=@docs/m.csv --out @out")
        .expect(0, "left out p.aql", "left out m.csv");
    assertThat(bench.list("out")).containsExactly("a.txt");
  }

  @Test
  void aFileThatTheShellSendsOutputToIsNotADocument() throws Exception {
    assumeTrue(Files.exists(Path.of("/dev/stdout")));
    bench.write("docs/z.log", "[old]\n");
    bench.shell(0, "aqlc clean p.aql docs --rewrite v .+ X --in-place 2>>docs/z.log");
    assertThat(bench.read("docs/z.log")).startsWith("[old]\nnote: skipped z.log");
  }

  @Test
  void anEndingNeverGetsAnotherFormatInSilence() {
    bench.run("extract @p.aql @docs -o @r.json").expect(0);
    assertThat(
            JsonParser.parseString(bench.read("r.json"))
                .getAsJsonArray()
                .get(0)
                .getAsJsonObject()
                .get("doc")
                .getAsString())
        .isEqualTo("a.txt");
    bench.run("extract @p.aql @docs -o @r.tsv").expect(0);
    bench.write("r.tsv", bench.read("r.tsv").replace("a.txt\tann@one.test", "a.txt\tX"));
    bench.run("apply @p.aql @r.tsv @docs --in-place").expect(0, "changed 1 cell");
    bench.run("extract @p.aql @docs -o @r.xls").expect(2, "--format");
    bench.run("extract @p.aql @docs -o @r.dat").expect(0, "plain table");
    bench.run("check @p.aql -o @c.json --report sarif=@c.sarif").expect(0);
    assertThat(bench.read("c.json") + bench.read("c.sarif"))
        .containsMatch("(?s)\"verdict\".*sarif-2.1.0");
  }

  @Test
  void aChangeToAnotherViewIsSaid() {
    bench.write(
        "p.aql",
        Programs.read(Programs.CASES.resolve("verdicts/other-view-changes.aql"))
            + "create view Line as extract regex /.+/ on D.text as l from Document D; output view"
            + " Line;");
    bench.write("docs/a.txt", "weight 100 kg, age 41");
    String command = "clean @p.aql @docs --view Weight --dry-run --rewrite kg 100";
    bench.run(command, "99").expect(0, "`Age` in a.txt: it gains \"99\"");
    assertThat(bench.run(command, "1000").expect(0).err()).doesNotContain("`Age`");
    bench.run(command, "200").expect(0, "`Line` in a.txt", "becomes");
  }
}
