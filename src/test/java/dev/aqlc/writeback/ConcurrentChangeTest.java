package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.aqlc.Program;
import dev.aqlc.RefusedException;
import dev.aqlc.View;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other runs, other programs, and runs that stop. */
class ConcurrentChangeTest {
  private Workbench bench;
  private View view;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    bench = Workbench.in(root);
    bench.write("docs/a.txt", "[a]\n");
    bench.write("docs/sub/b.txt", "[b]\n");
    view = Program.compile(bench.path("p.aql")).view("V");
  }

  /**
   * Masks in place, and does something at the given call of the function. Each document has one
   * call in each pass.
   */
  private long maskWhile(String docs, int call, Runnable meanwhile) throws IOException {
    AtomicInteger calls = new AtomicInteger();
    return view.clean(
        bench.path(docs),
        bench.path(docs),
        Map.of(
            "v",
            value -> {
              if (calls.incrementAndGet() == call) {
                meanwhile.run();
              }
              return "X";
            }));
  }

  @ParameterizedTest
  @CsvSource({
    "docs,docs,2",
    "docs,docs/sub,2",
    "docs/sub,docs,2",
    "docs,docs/a.txt,2",
    "docs/a.txt,docs,2",
    "docs/a.txt,docs/a.txt,2",
    "docs/a.txt,docs/sub,0"
  })
  void aSecondRunIsRefusedWhereItOverlapsTheFirst(String first, String second, int exit)
      throws IOException {
    maskWhile(
        first,
        1,
        () -> {
          try {
            bench.shell(exit, "aqlc clean p.aql " + second + " --rewrite v .+ Y --in-place");
          } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
          }
          assertThat(bench.read("log"))
              .contains(exit == 0 ? "changed 1 cell" : "another aqlc is writing");
        });
    assertThat(bench.list("docs")).containsExactly("a.txt", "sub", "sub/b.txt");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLineThatIsAddedDuringTheRunSurvives(int call) {
    RefusedException refused =
        assertThrows(
            RefusedException.class,
            () ->
                maskWhile(
                    "docs",
                    call,
                    () -> {
                      try {
                        Files.writeString(
                            bench.path("docs/a.txt"), "late\n", StandardOpenOption.APPEND);
                      } catch (IOException e) {
                        throw new UncheckedIOException(e);
                      }
                    }));
    assertThat(refused.getMessage()).contains("a.txt: it changed while aqlc was running");
    assertThat(bench.read("docs/a.txt") + bench.read("docs/sub/b.txt"))
        .isEqualTo("[a]\nlate\n[X]\n");
  }

  @Test
  void aChangeThatKeepsSizeAndTimeIsSeen() {
    assertThrows(
        RefusedException.class,
        () ->
            maskWhile(
                "docs",
                2,
                () -> {
                  try {
                    FileTime time = Files.getLastModifiedTime(bench.path("docs/a.txt"));
                    Files.setLastModifiedTime(
                        Files.writeString(bench.path("docs/a.txt"), "[a]!"), time);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                }));
    assertThat(bench.read("docs/a.txt")).isEqualTo("[a]!");
  }

  @Test
  void aCopyHoldsNothingThatWasNotVerified() {
    bench.write("docs/a.txt", "nothing yet");
    assertThrows(
        RefusedException.class,
        () ->
            view.clean(
                bench.path("docs"),
                bench.path("out"),
                Map.of(
                    "v",
                    value -> {
                      bench.write("docs/a.txt", "[secret]");
                      return "X";
                    })));
    assertThat(bench.exists("out/a.txt")).isFalse();
  }

  @Test
  void aLogThatIsOpenForWritingIsRefused() throws IOException {
    assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")));
    try (OutputStream log =
        Files.newOutputStream(bench.path("docs/a.txt"), StandardOpenOption.APPEND)) {
      bench.mask("--in-place").expect(1, "open for writing");
      log.write('!');
    }
    assertThat(bench.read("docs/a.txt")).isEqualTo("[a]\n!");
  }

  @Test
  void aFinishedRunLeavesNothingBehindEvenWithRefusals() throws IOException {
    bench
        .run("clean @p.aql @docs --in-place --keep-going --rewrite v a x --rewrite v b ]")
        .expect(1, "give it only the refused ones");
    assertThat(bench.list("docs")).containsExactly("a.txt", "sub", "sub/b.txt");
    bench.run("clean @p.aql @docs --in-place --rewrite v b y").expect(0, "changed 1 cell");
  }

  @Test
  void aRunThatIsStoppedRemovesItsWorkingFiles() throws Exception {
    assumeTrue(Folder.hasProgram("mkfifo"));
    Process process =
        bench.start("mkfifo pipe && mkdir out && exec aqlc extract p.aql pipe -o out/t.csv");
    while (process.isAlive() && (!bench.exists("out") || bench.list("out").isEmpty())) {
      Thread.sleep(10);
    }
    assertThat(process.isAlive()).isTrue();
    process.destroy();
    process.waitFor();
    assertThat(bench.list("out")).isEmpty();
  }

  @Test
  void aFullDiskLeavesEveryDocumentWholeAndTheSameCommandFinishes() throws Exception {
    assumeTrue(
        Folder.hasProgram("unshare")
            && bench.start("mkdir disk && unshare -rm mount -t tmpfs none disk").waitFor() == 0);
    String clean = "aqlc clean p.aql disk --in-place --threads 1 --rewrite v . " + "y".repeat(9000);
    bench.write("grows.txt", "[b]".repeat(9));
    bench.write(
        "script",
        """
        mount -t tmpfs -o size=64k none disk && cp docs/a.txt grows.txt disk || exit 9
        "$@"; [ $? = 2 ] && cmp grows.txt disk/grows.txt || exit 8
        mount -o remount,size=1m disk && "$@" && wc -c disk/* && ls -A disk | xargs
        """);
    String log = bench.shell(0, "unshare -rm sh script " + clean);
    assertThat(log)
        .containsMatch("(?s)No space left.*same command.* 9003 disk/a.txt.*81018 disk/grows.txt");
    assertThat(log).endsWith("\na.txt grows.txt\n");
  }

  @Test
  void aJournalOfVersionOneStillFinishesItsRun() throws IOException {
    Path v1 = Path.of("src/test/resources/formats/v1");
    bench.write("docs/.aqlc-journal", Programs.read(v1.resolve("journal")));
    bench.write("docs/a.txt", "[aa1]\n");
    bench.write("m.csv", "a,aa\naa1,no\n");
    bench
        .run("clean @p.aql @docs --in-place --map v=@m.csv --rewrite v (?<=.)$ 1")
        .expect(0, "changed 1 cell");
    assertThat(bench.read("docs/a.txt") + bench.read("docs/sub/b.txt")).isEqualTo("[aa1]\n[b1]\n");
  }
}
