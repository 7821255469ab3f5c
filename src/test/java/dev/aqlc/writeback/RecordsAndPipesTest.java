package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.Externals;
import dev.aqlc.FileOptions;
import dev.aqlc.Program;
import dev.aqlc.cli.Cli;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of records, gzip and standard input, which this class replaces. */
@Isolated
class RecordsAndPipesTest {
  private static final String TWO = "{\"t\":\"[a]\"}\n{\"t\":\"[b]\"}\n";
  private static final String MASKED = "{\"t\":\"[X]\"}\n{\"t\":\"[X]\"}\n";

  private Workbench bench;

  @BeforeEach
  void setUp(@TempDir Path root) {
    bench = Workbench.in(root);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{\"t\":\"[c]", "{\"u\":\"[c]\"}", "{\"t\":\"[c]\"} x", "{\"t\":\"\\q[c]\"}"})
  void aBadRecordHoldsBackOnlyItself(String bad) {
    String source = TWO + bad + "\n" + TWO;
    bench.write("docs/a.jsonl", source);
    bench.mask("--field t --in-place").expect(1, "a.jsonl:3");
    assertThat(bench.read("docs/a.jsonl")).isEqualTo(source);
    bench.mask("--field t --keep-going --out @out").expect(1);
    assertThat(bench.read("out/a.jsonl")).isEqualTo(MASKED + MASKED);
    bench.mask("--field t --keep-going --in-place").expect(1);
    assertThat(bench.read("docs/a.jsonl")).isEqualTo(MASKED + bad + "\n" + MASKED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "2,\"[b]", "2,\"[b]\"x"})
  void aBadCsvRecordIsRefusedWithItsLine(String bad) {
    bench.write("docs/a.csv", "n,t\n1,\"[a]\nb\"\n" + bad + "\n");
    bench.mask("--field t --in-place").expect(1, "a.csv:4");
  }

  @Test
  void recordsWithoutAFieldGetANote() {
    bench.write("docs/a.jsonl", TWO);
    bench.mask("--out @out").expect(0, "--field");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --field t"})
  void truncatedGzipIsRefused(String options) throws IOException {
    byte[] whole = Packed.gzip(TWO.repeat(2000));
    byte[] cut = Arrays.copyOf(whole, whole.length - 6);
    bench.folder().write("docs/a.jsonl.gz", cut);
    Cli run = bench.mask("--in-place" + options);
    assertThat(run.exit()).isAnyOf(1, 2);
    assertThat(run.err()).contains("incomplete gzip");
    assertThat(Files.readAllBytes(bench.path("docs/a.jsonl.gz"))).isEqualTo(cut);
  }

  @Test
  void gzipCannotGrowWithoutBound() throws IOException {
    bench.folder().write("docs/a.txt.gz", Packed.gzip("a".repeat(20_000_001)));
    bench.mask("--in-place").expect(1, "unpack it first");
  }

  private Cli pipe(byte[] input) {
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream(input));
    try {
      return bench.run("clean @p.aql - --rewrite v .+ X --records jsonl --field t --out -");
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void aPipeIsCheckedBeforeAnyOfItIsWritten() {
    assertThat(pipe(TWO.getBytes(UTF_8)).expect(0).out()).isEqualTo(MASKED);
    assertThat(pipe((TWO + "{\n").getBytes(UTF_8)).expect(1).out()).isEmpty();
  }

  @Test
  void severalPathsAreLikeTheirFolder() throws IOException {
    List.of("a", "sub/b", "c").forEach(name -> bench.write("docs/" + name, "[a]"));
    bench.run("clean @p.aql @docs/a @docs/sub --rewrite v .+ X --out @out").expect(0, "2 cells");
    assertThat(bench.list("out")).containsExactly("a", "sub", "sub/b");
  }

  @Test
  void anExportOfRecordsIsAppliedOnce() {
    bench.write("docs/a.jsonl", TWO);
    bench.run("extract @p.aql @docs --field t -o @t.csv").expect(0);
    bench.write("t.csv", bench.read("t.csv").replace("a.jsonl:2:t,b,", "a.jsonl:2:t,\"\"\"\","));
    for (int i = 0; i < 2; i++) {
      bench.run("apply @p.aql @t.csv @docs --field t --in-place").expect(0);
      assertThat(bench.read("docs/a.jsonl")).isEqualTo(TWO.replace("b", "\\\""));
    }
  }

  @Test
  void aDiffOfRecordsHasNoContext() {
    bench.write("docs/a.jsonl", "{\"t\":\"same\"}\n" + TWO);
    String diff =
        bench
            .mask("--field t --dry-run")
            .expect(0, "-{\"t\":\"[b]\"}\n", "+{\"t\":\"[X]\"}\n")
            .out();
    assertThat(diff).doesNotContain("same");
    assertThat(bench.read("docs/a.jsonl")).endsWith(TWO);
  }

  @Test
  void extractWritesAReport() {
    bench.write("docs/a.jsonl", TWO);
    bench.run("extract @p.aql @docs --field t --report @r.html").expect(0);
    assertThat(bench.read("r.html")).ignoringCase().contains("<!doctype html");
  }

  @Test
  void theLibraryTakesFields() throws IOException {
    bench.write("docs/a.jsonl", "{\"t\":\"\\u005Ba]\",\"u\":\"[b]\"}\n");
    var unused =
        Program.compile(bench.read("p.aql") + " update V set v = 'X';")
            .cleaner()
            .clean(bench.path("docs"), bench.path("out"), FileOptions.defaults().withFields("t"));
    assertThat(bench.read("out/a.jsonl")).isEqualTo("{\"t\":\"\\u005BX]\",\"u\":\"[b]\"}\n");
  }

  @Test
  void anInterruptedRunDoesNotCleanRecordsTwice() throws IOException {
    bench.write("docs/a.jsonl", TWO);
    bench.write("docs/b.jsonl", TWO);
    AtomicBoolean stops = new AtomicBoolean(true);
    var cleaner =
        Program.compile(
                "create function f(s Text) return Text external_name 'f.jar:F!f' language java"
                    + " deterministic; "
                    + bench.read("p.aql")
                    + " redact V set v = f(GetText(v));")
            .with(
                Externals.none()
                    .withFunction(
                        "f",
                        in -> {
                          if (stops.get() && !bench.read("docs/a.jsonl").equals(TWO)) {
                            throw new OutOfMemoryError();
                          }
                          return in.get(0) + "1";
                        }))
            .cleaner();
    FileOptions options = FileOptions.defaults().withFields("t");
    Path docs = bench.path("docs");
    assertThrows(Throwable.class, () -> cleaner.clean(docs, docs, options));
    assertThat(bench.list("docs")).contains(".aqlc-journal");
    assertThat(bench.read("docs/b.jsonl")).isEqualTo(TWO);
    stops.set(false);
    var unused = cleaner.clean(docs, docs, options);
    assertThat(bench.read("docs/a.jsonl") + bench.read("docs/b.jsonl"))
        .isEqualTo(TWO.replace("]", "1]").repeat(2));
    assertThat(bench.list("docs")).containsExactly("a.jsonl", "b.jsonl");
  }
}
