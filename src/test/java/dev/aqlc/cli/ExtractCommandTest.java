package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExtractCommandTest {
  private Folder folder;
  private Path program;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
    program =
        folder.write(
            "a.aql",
            "create view V as extract 7 as n, regex /(?<x>\u00E9\\d)(?<y>!)?\\n"
                + "/ on D.text from Document D; output view V;");
  }

  @Test
  void jsonLinesAsTheDesignHasThem() {
    assertThat(
            Cli.run(
                    "extract",
                    program,
                    folder.write("docs/45.xml", "\uFEFF\uD83D\uDE00\u00E91\n"),
                    "--format",
                    "jsonl")
                .expect(0)
                .out())
        .isEqualTo(
            "{\"doc\":\"45.xml\",\"view\":\"V\",\"cells\":{\"n\":{\"text\":\"7\"},\"x\":{\"begin\":2,\"end\":4,\"text\":\"\u00E91\"},\"y\":null}}\n");
  }

  @Test
  void aFolderOfMixedEncodingsComesOutInOrderOnAnyNumberOfThreads() {
    List<String> charsets = List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252");
    IntStream.range(10, 50)
        .forEach(
            i ->
                folder.write(
                    "docs/sub/" + i + ".txt",
                    ("see \u00E9" + i % 10 + "\n").getBytes(Charset.forName(charsets.get(i % 4)))));
    folder.write("docs/image.png", new byte[] {(byte) 0x89, 'P', 'N', 'G', 0, 0, 0, 13});
    Cli one =
        Cli.run("extract", program, folder.path("docs"), "--threads", 1)
            .expect(0, "V: 40 rows", "skipped image.png: it is an image", "sub/10.txt");
    assertThat(Cli.run("extract", program, folder.path("docs"), "--threads", 4)).isEqualTo(one);
    assertThat(Cli.run("extract", program, folder.path("docs"), "--count").out()).isEqualTo("40\n");
  }

  @Test
  void crlfIsNotMissedInSilence() {
    Path document = folder.write("a.txt", "\r\n\u00E91\r\n");
    Cli.run("extract", program, document).expect(0, "0 rows", "--crlf");
    assertThat(Cli.run("extract", program, document, "--crlf").expect(0, "\"\u00E91\" 2..4").err())
        .isEmpty();
  }

  @Test
  void aViewCanBeExtractedBesideOneThatIsLeftOut() {
    Path mixed =
        folder.write(
            "b.aql",
            folder.read("a.aql")
                + "create view W as select GetLemma(V.x) as l from V; output view W;");
    Path document = folder.write("a.txt", "\u00E91\n");
    Cli.run("extract", mixed, document).expect(2, "unsupported-construct");
    Cli.run("extract", mixed, document, "--view", "V").expect(0, "1 row");
    Cli.run("extract", mixed, document, "--view", "W").expect(2, "unsupported-construct");
  }

  @Test
  void wrongUseIsExplained() {
    Path document = folder.write("a.txt", "\u00E91\n\u00E92\n");
    Cli.run("extract", program, folder.path("absent")).expect(2, "no such file");
    Cli.run("extract", program, document, "--view", "v").expect(2, "did you mean `V`?");
    Cli.run("extract", program, document, "--encoding", "klingon").expect(2, "no encoding");
    Cli.run("extract", program, document, "--max-rows", 1).expect(2, "a.txt", "more than 1 row");
    Cli.run("extract", program, document, "-o", document).expect(2, "will not write over");
    Cli.run("extract", "samples/deidentify/rules", document, "--format", "csv").expect(2, "--view");
  }

  @Test
  void csvSendsNoControlCodeToATerminal(@TempDir Path root) {
    Folder folder = new Folder(root);
    Object[] command = {
      "extract",
      folder.write("p.aql", Programs.extracting("regex", "<(.*)>")),
      folder.write("a.txt", "<\u001B(0\u009B>"),
      "--format",
      "csv"
    };
    assertThat(Cli.on(true, Map.of(), command).expect(0).out())
        .doesNotContainMatch("[\u001B\u009B]");
    assertThat(Cli.run(command).expect(0).out()).contains("\u001B(0\u009B");
  }
}
