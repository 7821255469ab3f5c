package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that could be taken for something else. */
class MisreadingTest {
  private Workbench bench;

  @BeforeEach
  void setUp(@TempDir Path root) {
    bench = Workbench.in(root);
  }

  @ParameterizedTest
  @ValueSource(strings = {"new,old\nb,a\n", "why,old,count,new\ntypo,a,3,b\n"})
  void aHeaderNamesTheColumnsOfAMap(String map) {
    bench.write("docs/a", "[a]");
    bench.write("m.csv", map);
    bench.run("clean @p.aql @docs --map v=@m.csv --in-place").expect(0);
    assertThat(bench.read("docs/a")).isEqualTo("[b]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#N/A", "1.23E+11"})
  void aDamagedMapIsRefused(String value) {
    bench.write("docs/a", "[a]");
    bench.write("m.csv", "a," + value);
    bench.run("clean @p.aql @docs --map v=@m.csv --in-place").expect(2, value);
  }

  @Test
  void aDiffAndPartOfAnExportAreNoDocuments() throws IOException {
    bench.write("docs/a", "[a] [b]\n");
    String rows = bench.run("extract @p.aql @docs --format csv").expect(0).out();
    bench.write("docs/d", bench.mask("--dry-run").expect(0).out());
    bench.write("docs/e", rows.substring(rows.indexOf('\n') + 1));
    bench.mask("--out @out").expect(0);
    assertThat(bench.list("out")).containsExactly("a");
  }

  @ParameterizedTest
  @CsvSource({
    "GBK,<meta charset=gb2312>,朱镕基",
    "windows-1252,Tere päevast,õhtu ja töö",
    "windows-1252,The café has an,Intel®Core"
  })
  void theEncodingIsFound(String charset, String start, String value) {
    bench.write("docs/a", start + " [" + value + "]", charset);
    bench.run("extract @p.aql @docs").expect(0, value);
  }

  @Test
  void aGuessedDictionaryGetsAWarning() {
    bench.write("d.dict", "café\nrésumé\n", "windows-1252");
    bench.write("docs/a", "café");
    bench.write(
        "p.aql",
        "create dictionary W from file 'd.dict'; create view V as extract dictionary 'W' on D.text"
            + " as v from Document D; output view V;");
    bench.run("extract @p.aql @docs").expect(0, "guessed the encoding", "café");
  }

  @Test
  void aHardLinkAsOutputLeavesTheDocument() throws IOException {
    bench.write("docs/a", "[a]");
    Files.createLink(bench.path("t.csv"), bench.path("docs/a"));
    assertThat(bench.run("extract @p.aql @docs -o @t.csv").exit()).isAnyOf(0, 2);
    assertThat(bench.read("docs/a")).isEqualTo("[a]");
  }

  private void detag(String page) {
    bench.write("docs/a.html", page);
    bench.write(
        "p.aql",
        "detag Document.text as Page; " + bench.read("p.aql").replace("Document D", "Page D"));
  }

  @Test
  void aPageTakenForPlainTextGetsANote() {
    detag("<!--" + "word ".repeat(4000) + "--><html><p>[a]</p></html>");
    bench.run("extract @p.aql @docs").expect(0, "for plain text");
  }

  @Test
  void anEscapedValueIsAppliedOnce() {
    detag("<p>[old]</p>");
    bench.run("extract @p.aql @docs -o @t.csv").expect(0);
    bench.write("t.csv", bench.read("t.csv").replace("a.html,old,", "a.html,a&b,"));
    for (int i = 0; i < 2; i++) {
      bench.run("apply @p.aql @t.csv @docs --in-place --allow-unstable").expect(0);
      assertThat(bench.read("docs/a.html")).isEqualTo("<p>[a&amp;b]</p>");
    }
  }

  @Test
  void aDocumentThatOneUserIsDeniedIsNotReadByEveryone() throws Exception {
    assumeTrue(Folder.hasProgram("setfacl"));
    bench.write("docs/a", "[a]");
    bench.shell(0, "chmod 755 . docs && chmod 644 docs/a && touch t.csv && chmod 644 t.csv");
    bench.run("extract @p.aql @docs -o @t.csv").expect(0);
    assertThat(bench.shell(0, "stat -c %a t.csv")).isEqualTo("644\n");
    assumeTrue(bench.start("setfacl -m u:1234:- docs/a").waitFor() == 0);
    bench.run("extract @p.aql @docs -o @t.csv").expect(0);
    assertThat(bench.shell(0, "stat -c %a t.csv")).isEqualTo("600\n");
  }

  @Test
  void aMergedCellOfAMapIsRefused() throws IOException {
    bench.write("docs/a", "[a] [b]");
    String cell = "<c r='%s' t='inlineStr'><is><t>%s</t></is></c>";
    String sheet =
        "<worksheet"
            + " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData><row"
            + " r='1'>"
            + cell.formatted("A1", "a")
            + cell.formatted("B1", "x")
            + "</row><row r='2'>"
            + cell.formatted("A2", "b")
            + "<c r='B2'/></row></sheetData><mergeCells><mergeCell"
            + " ref='B1:B2'/></mergeCells></worksheet>";
    Path map =
        Files.copy(Path.of("src/test/resources/formats/v1/edited.xlsx"), bench.path("m.xlsx"));
    try (FileSystem zip = FileSystems.newFileSystem(map)) {
      Files.writeString(zip.getPath("xl/worksheets/sheet1.xml"), sheet);
    }
    bench.run("clean @p.aql @docs --map v=@m.xlsx --in-place").expect(2, "row 2", "merged cell");
  }

  /** A function for a jar. */
  public static final class Failing {
    private Failing() {}

    public static String f(String text) {
      if (!text.isEmpty()) {
        throw new AssertionError("no luck with " + text);
      }
      return text;
    }
  }

  @Test
  void aFailedAssertionInAFunctionGivesNoStackTrace() throws IOException {
    bench.write("docs/a", "a");
    String entry = Failing.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(bench.path("f.jar")));
        InputStream in = Failing.class.getResourceAsStream("/" + entry)) {
      jar.putNextEntry(new JarEntry(entry));
      in.transferTo(jar);
    }
    bench.write(
        "p.aql",
        "create function f(s Text) return Text external_name 'f.jar:"
            + Failing.class.getName()
            + "!f' language java deterministic; select f(GetText(D.text)) as r into V from Document"
            + " D;");
    Cli run = bench.run("extract @p.aql @docs --load-jars");
    assertThat(run.exit()).isAnyOf(1, 2);
    assertThat(run.err()).contains("no luck");
    assertThat(run.err()).doesNotContain("\tat ");
  }
}
