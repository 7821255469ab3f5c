package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that the rules do not see, and what is said about a copy. */
class UnreadFilesTest {
  private Workbench bench;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    bench = Workbench.in(root);
    bench.write("docs/a.txt", "[a]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%PDF-1.4\n",
        "\n%PDF-1.7\n",
        "%!PS-Adobe-3.0\n",
        "PK\3\4",
        "\u001F\u008B",
        "BZh91AY&SY",
        "!<arch>\n",
        "\u00FF\u00D8\u00FF"
      })
  void aKnownFormatIsNeverEditedInAFolder(String start) {
    bench.write("docs/f", start + "[secret]", "ISO-8859-1");
    bench.mask("--in-place").expect(0, "1 file not read: f");
    bench.mask("--in-place --encoding ISO-8859-1").expect(0, "1 file not read: f");
    assertThat(bench.read("docs/f")).endsWith("[secret]");
    bench
        .run("clean @p.aql @docs/f --rewrite v .+ X --in-place --encoding ISO-8859-1")
        .expect(0, "made text of what looks binary");
    assertThat(bench.read("docs/f")).endsWith("[X]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BMI ",
        "MZ ",
        "ID3 tags ",
        "GIF89a is a format ",
        "PAR1 ",
        "RIFF ",
        "ORC\n",
        "P5 4"
      })
  void textThatBeginsLikeASignatureIsText(String start) {
    bench.write("docs/a.txt", start + "[a]");
    bench.mask("--in-place").expect(0, "changed 1 cell");
  }

  @Test
  void theSummaryNamesWhatWasCopiedUnread() throws IOException {
    bench.write("docs/nul.log", "first line\n\0 [secret] and more text\n");
    bench.mask("--out @out").expect(0, "1 file copied unread: nul.log", "--encoding");
    bench
        .run(
            "apply @p.aql",
            Spreadsheet.export(bench.path("p.aql"), bench.path("docs"))
                .set(1, "v", "b")
                .save(bench.folder())
                .toString(),
            "@docs",
            "--out",
            "@out")
        .expect(0, "1 file copied unread: nul.log");
    assertThat(bench.mask("--out @out --encoding UTF-8").expect(0).err()).doesNotContain("unread");
    assertThat(bench.read("out/nul.log")).contains("\0 [X]");
  }

  @Test
  void whatIsLeftOutOfACopyIsNotInIt() throws IOException {
    bench.write("docs/b.txt", "[b]");
    bench.write("docs/.git/HEAD", "[history]");
    Files.createDirectories(bench.path("docs/empty"));
    bench.write("out/b.txt", "[b]");
    bench.write("out/stale.txt", "[c]");
    bench
        .run("clean @p.aql @docs --rewrite v b ] --out @out")
        .expect(
            1,
            "nothing was written. Pass `--keep-going` to write the documents that were not"
                + " refused.");
    assertThat(bench.list("out")).containsExactly("b.txt", "stale.txt");
    bench
        .run("clean @p.aql @docs --rewrite v b ] --out @out --keep-going")
        .expect(
            1,
            "left out of the copy",
            "left out .git",
            "removed the earlier copy of b.txt",
            "not written or cleaned: stale.txt");
    assertThat(bench.list("out")).containsExactly("a.txt", "empty", "stale.txt");
  }

  @Test
  void whatIsInTheWayOfACopyIsFoundBeforeTheFirstWrite() throws IOException {
    bench.write("docs/sub/b.txt", "[b]");
    bench.write("docs/z.txt", "[z]");
    bench.write("out/z.txt/inside", "");
    Files.createSymbolicLink(bench.path("out/sub"), bench.path("docs/sub"));
    bench.mask("--out @out").expect(1, "is in the way", "a symbolic link", "nothing was written");
    assertThat(bench.exists("out/a.txt")).isFalse();
    bench.mask("--out @out --keep-going").expect(1);
    assertThat(bench.read("out/a.txt") + bench.read("docs/sub/b.txt")).isEqualTo("[X][b]");
  }
}
