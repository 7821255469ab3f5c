package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.Program;
import dev.aqlc.RefusedException;
import dev.aqlc.View;
import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Edits to spans of detagged text go into the markup. */
class DetaggedCellsTest {
  private static final String PROGRAM =
      """
      detag Document.text as Page;
      create view V as extract regex /\\[(?<x>[^\\[\\]]+)\\]/ on P.text from Page P;
      output view V;
      """;
  private static final View VIEW = Program.compile(PROGRAM).view("V").allowingUnstable();

  private static String editFirst(View view, String document, String value) {
    return view.apply(document, List.of(view.extract(document).get(0).edit("x", value)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          <p class=a>[old]</p><!-- [no] -->   ~ new   ~ <p class=a>[new]</p><!-- [no] -->
          <p>[old]</p>                        ~ <a&b> ~ <p>[&lt;a&amp;b&gt;]</p>
          <p>&eacute;[old]&#33; [&quot;]</p>  ~ new   ~ <p>&eacute;[new]&#33; [&quot;]</p>
          <p>[&lt;a&gt;]</p>                  ~ b     ~ <p>[b]</p>
          <p>&#91;old&#93;</p>                ~ new   ~ <p>&#91;new&#93;</p>
          <p><![CDATA[(old) [old] .]]></p>    ~ new   ~ <p><![CDATA[(old) [new] .]]></p>
          no markup & [old]                   ~ a&b   ~ no markup & [a&b]
          """)
  void onlyTheCellChanges(String document, String value, String expected) {
    assertThat(editFirst(VIEW, document, value)).isEqualTo(expected);
  }

  @Test
  void aCellThatCrossesATagIsRefused() {
    assertThat(
            assertThrows(RefusedException.class, () -> editFirst(VIEW, "<p>[a <b>c</b>]</p>", "d")))
        .hasMessageThat()
        .contains("crosses a tag");
  }

  @Test
  void whatNeedsAnEscapeIsRefusedInCdata() {
    assertThat(
            assertThrows(
                RefusedException.class, () -> editFirst(VIEW, "<p><![CDATA[ [old] ]]></p>", "a&b")))
        .hasMessageThat()
        .contains("CDATA");
  }

  @Test
  void aSpanOfAnyOtherTextIsRefused() {
    View view =
        Program.compile(
                "create view L as select ToLowerCase(D.text) as t from Document D; create view V as"
                    + " extract regex /[a-z]+/ on L.t as x from L; output view V;")
            .view("V")
            .allowingUnstable();
    assertThat(assertThrows(RefusedException.class, () -> editFirst(view, "ABC", "d")))
        .hasMessageThat()
        .contains("text");
  }

  @Test
  void anExportedTableHasTheOffsetsOfTheMarkupAndCanBeApplied(@TempDir Path root) {
    Folder folder = new Folder(root);
    Path program = folder.write("p.aql", PROGRAM);
    Path docs = folder.write("docs/a.html", "<p>&amp; [old]</p>").getParent();
    Path table = folder.path("t.csv");
    Cli.run("extract", program, docs, "-o", table).expect(0);
    assertThat(folder.read("t.csv")).contains(",10,13,");
    folder.write("t.csv", folder.read("t.csv").replace("a.html,old,", "a.html,R&D,"));

    Cli.run("apply", program, table, docs, "--in-place").expect(1, "--allow-unstable");
    Cli.run("apply", program, table, docs, "--in-place", "--allow-unstable").expect(0);
    assertThat(folder.read("docs/a.html")).isEqualTo("<p>&amp; [R&amp;D]</p>");
  }
}
