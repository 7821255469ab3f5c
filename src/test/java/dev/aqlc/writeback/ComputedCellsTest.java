package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.Cell;
import dev.aqlc.DocumentData;
import dev.aqlc.Program;
import dev.aqlc.RefusedException;
import dev.aqlc.View;
import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Computed cells stay as they are, and spans in lists and external views move with the text. */
class ComputedCellsTest {
  private static final String SHARED =
      """
      create view N as extract regex /\\d+/ on D.text as n from Document D;
      create view W as extract regex /[a-z]+/ on D.text as w from Document D;
      create view Lists as select List(W.w) as ws from W;
      create view Numbers as select List(N.n) as ns from N;
      create external view Z (s Span) external_name 'zones';
      """;

  private static View view(String query) {
    return Program.compile(
            SHARED + "/** @updatable n */ create view V as " + query + "; output view V;")
        .view("V")
        .allowingUnstable();
  }

  private static String edit(View view, int row, String value) {
    String document = "12 ab 34 cd";
    return view.apply(document, List.of(view.extract(document).get(row).edit("n", value)));
  }

  @Test
  void aLengthAllowsOnlyEditsOfThatLength() {
    View view = view("select N.n, GetLength(N.n) as size from N");
    assertThat(edit(view, 0, "99")).isEqualTo("99 ab 34 cd");
    assertThrows(RefusedException.class, () -> edit(view, 0, "9"));
  }

  @Test
  void anOffsetAllowsOnlyEditsThatDoNotMoveIt() {
    View view = view("select N.n, GetBegin(N.n) as at from N");
    assertThat(edit(view, 1, "9")).isEqualTo("12 ab 9 cd");
    assertThrows(RefusedException.class, () -> edit(view, 0, "9"));
  }

  @Test
  void aListMovesAlongButMustNotHoldTheEditedSpan() {
    assertThat(edit(view("select N.n, L.ws from N, Lists L"), 0, "9")).isEqualTo("9 ab 34 cd");
    assertThrows(
        RefusedException.class, () -> edit(view("select N.n, L.ns from N, Numbers L"), 0, "99"));
  }

  @Test
  void aComputedCellCannotBeEdited() {
    View view = view("select N.n, GetLength(N.n) as size from N");
    assertThat(
            assertThrows(
                RefusedException.class, () -> view.clean("12", Map.of("size", size -> "3"))))
        .hasMessageThat()
        .contains("not updatable");
  }

  @Test
  void theSpansOfAnExternalViewMoveAlong() {
    DocumentData zones =
        DocumentData.none().withView("zones", List.of(Map.of("s", new Cell(3, 5, ""))));
    assertThat(
            edit(
                view("select N.n, Z.s from N, Z where Follows(N.n, Z.s, 1, 1)").with(zones),
                0,
                "12345"))
        .isEqualTo("12345 ab 34 cd");
    assertThat(edit(view("select Z.s as n from Z").with(zones), 0, "xyz"))
        .isEqualTo("12 xyz 34 cd");
  }

  @Test
  void cleaningReadsTheMetadata(@TempDir Path root) {
    Folder folder = new Folder(root);
    Path program =
        folder.write("p.aql", SHARED + "select N.n into V from N, Z where Contains(Z.s, N.n);");
    Path metadata =
        folder.write(
            "m.jsonl",
            "{\"doc\": \"a.txt\", \"views\": {\"zones\": [{\"s\": {\"begin\": 2, \"end\": 7}}]}}");
    Cli.run(
            "clean",
            program,
            folder.write("docs/a.txt", "1 (2 3) 4").getParent(),
            "--in-place",
            "--allow-unstable",
            "--metadata",
            metadata,
            "--rewrite",
            "n",
            "\\d",
            "$0$0$0")
        .expect(0);
    assertThat(folder.read("docs/a.txt")).isEqualTo("1 (222 333) 4");
  }
}
