package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.aqlc.testing.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Nothing that aqlc writes is more readable than its source. */
@EnabledOnOs(OS.LINUX)
class AccessTest {
  /** Runs a command without the powers of the superuser, if it has them. */
  private static final String PLAINLY =
      "$([ $(id -u) = 0 ] && echo setpriv --bounding-set=-all --inh-caps=-all) ";

  private Workbench bench;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    bench = Workbench.in(root);
    bench.write("docs/a.txt", "[a]");
    bench.write("docs/sub/b.txt", "[b]");
  }

  private String mode(String name) throws IOException {
    return Integer.toOctalString(
        (Integer) Files.getAttribute(bench.path(name), "unix:mode") & 07777);
  }

  @Test
  void modesAclsAndAttributesStayAndNoneIsInherited() throws Exception {
    assumeTrue(Folder.hasProgram("setfacl") && Folder.hasProgram("setfattr"));
    assumeTrue(
        bench
                .start(
                    "setfacl -m u:1234:rw,g::-,o::- docs/a.txt && setfattr -n user.k -v v"
                        + " docs/a.txt")
                .waitFor()
            == 0);
    String show =
        "getfacl -cn . a.txt sub sub/b.txt; getfattr -d a.txt; stat -c %a . a.txt sub sub/b.txt";
    String before =
        bench.shell(
            0,
            "mkdir open && setfacl -dm u:4321:r open && cd docs && chmod 2750 sub sub/b.txt &&"
                + " setfacl -dm u:4321:r sub && "
                + show);
    bench.mask("--out @open/out").expect(0);
    bench.mask("--in-place").expect(0);
    assertThat(bench.shell(0, "cd docs; " + show)).isEqualTo(before);
    assertThat(bench.shell(0, "cd open/out; " + show)).isEqualTo(before);
  }

  @Test
  void whatAFolderHidesIsNotShownByACopyOrATable() throws Exception {
    bench.shell(
        0,
        "chmod 644 docs/a.txt docs/sub/b.txt && chmod 755 docs && chmod 700 docs/sub && mkdir -m"
            + " 755 old old/sub && touch old.csv && chmod 664 old.csv");
    bench.mask("--out @new").expect(0);
    bench.mask("--out @old").expect(0);
    bench.run("extract @p.aql @docs -o @new.csv").expect(0);
    bench.run("extract @p.aql @docs -o @old.csv").expect(0);
    assertThat(
            List.of(
                mode("new/sub"),
                mode("new/sub/b.txt"),
                mode("old/a.txt"),
                mode("old/sub/b.txt"),
                mode("new.csv"),
                mode("old.csv")))
        .containsExactly("700", "644", "644", "600", "600", "600")
        .inOrder();
  }

  @Test
  void aGroupThatCannotBeKeptGivesNoAccessToAnother() throws Exception {
    assumeTrue(
        Folder.hasProgram("setpriv")
            && bench
                    .start("[ $(id -u) = 0 ] && chgrp 4321 docs/a.txt && chmod 640 docs/a.txt")
                    .waitFor()
                == 0);
    assertThat(bench.shell(0, PLAINLY + "aqlc clean p.aql docs --rewrite v .+ X --in-place"))
        .contains("could not keep the group");
    assertThat(mode("docs/a.txt")).isEqualTo("600");
  }

  @Test
  void aReadOnlyFolderIsFoundBeforeTheFirstWrite() throws Exception {
    assumeTrue(Folder.hasProgram("setpriv"));
    String command = PLAINLY + "aqlc clean p.aql docs --rewrite v .+ X ";
    assertThat(bench.shell(1, "chmod 555 docs/sub; " + command + "--in-place"))
        .contains("sub/b.txt: cannot write in the folder");
    assertThat(bench.read("docs/a.txt")).isEqualTo("[a]");
    bench.shell(1, command + "--out out && " + command + "--in-place --keep-going");
    assertThat(
            bench.read("docs/a.txt") + bench.read("docs/sub/b.txt") + bench.read("out/sub/b.txt"))
        .isEqualTo("[X][b][X]");
  }

  @Test
  void aHardLinkToTheOldTextIsSaid() throws IOException {
    Files.createLink(bench.path("kept.txt"), bench.path("docs/a.txt"));
    bench.mask("--in-place").expect(0, "hard links still lead to the old text of a.txt");
  }

  @Test
  void anyLegalNameWorks() throws Exception {
    bench.shell(
        0,
        "for n in 'r\\351' 'r\\350' 'two\\n"
            + "lines' ' =1 '; do printf '[c]' > \"docs/$(printf \"$n\")\"; done");
    Spreadsheet table = Spreadsheet.export(bench.path("p.aql"), bench.path("docs"));
    assertThat(table.column("aqlc.doc")).containsAtLeast("r\\xE8", "r\\xE9");
    IntStream.rangeClosed(1, 6).forEach(row -> table.set(row, "v", "new" + row));
    table.save(bench.folder());
    bench.run("apply @p.aql @table.csv @docs --out @out").expect(0, "changed 6 cells");
    bench.mask("--in-place").expect(0, "changed 6 cells");
    assertThat(bench.shell(0, "ls docs | cksum")).isEqualTo(bench.shell(0, "ls out | cksum"));
    String longest = "docs/" + "n".repeat(255);
    bench.write(longest, "[d]");
    bench
        .run("clean @p.aql @" + longest + " --rewrite v .+ X --in-place")
        .expect(0, "changed 1 cell");
  }
}
