package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.Externals;
import dev.aqlc.Program;
import dev.aqlc.Verdict;
import dev.aqlc.View;
import dev.aqlc.testing.Folder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** User-defined functions in a jar, which is built here. */
class LoadJarsTest {
  private static final String SOURCE =
      """
      public class F {
        public static String twice(String s) { return s + s; }
        public Integer size(String s) { return s.length(); }
        public static float scale(int n, float by, boolean negate) { return negate ? -n * by : n * by; }
        public static Boolean both(Boolean a, Boolean b) { return a && b; }
        public static String fail(String s) { throw new IllegalStateException("no luck with " + s); }
        static String hidden(String s) { return s; }
        public static String chatty(String s) { System.out.println("saw " + s); return "#"; }
        public static String orNone(String s) { return s == null ? "none" : s; }

        public static class Broken {
          public Broken() { throw new IllegalStateException("no model"); }
          public String same(String s) { return s; }
        }

        public static class Loud {
          static { new java.io.File("%s").mkdir(); }
          public static String same(String s) { return s; }
        }
      }
      """;

  private static Folder folder;

  @BeforeAll
  static void buildJar(@TempDir Path root) throws IOException {
    folder = new Folder(root);
    folder.write("a.txt", "<42>");
    Path source =
        folder.write(
            "F.java", SOURCE.formatted(folder.path("loaded").toString().replace('\\', '/')));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isEqualTo(0);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JarOutputStream jar = new JarOutputStream(bytes)) {
      for (String name : List.of("F.class", "F$Loud.class", "F$Broken.class")) {
        jar.putNextEntry(new JarEntry(name));
        jar.write(folder.bytes(name));
      }
    }
    folder.write("f.jar", bytes.toByteArray());
    folder.write("lib/far.jar", bytes.toByteArray());
  }

  /** {@code V} has the result of the call, and {@code N} needs no function. */
  private static Path program(String signature, String externalName, String call) {
    return folder.write(
        "p.aql",
        """
        create function f%s external_name '%s' language java deterministic;
        create view N as extract regex /\\d+/ on D.text as n from Document D;
        select %s as r into V from N;
        output view N;
        """
            .formatted(signature, externalName, call));
  }

  private static Cli extract(Path program, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of("extract", program, folder.path("a.txt"), "--format", "jsonl"),
                Arrays.stream(options))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          (s Text) return Text                            ~ twice ~ f(GetText(N.n)) ~ 4242
          (s Span) return Text                            ~ twice ~ f(N.n)          ~ 4242
          (s Text) return Text                            ~ orNone ~ f(cast(null as Text)) ~ none
          (s Span) return Integer                         ~ size  ~ f(N.n)          ~ 2
          (n Integer, x Float, b Boolean) return Float    ~ scale ~ f(3, 0.5, true) ~ -1.5
          (a Boolean, b Boolean) return Boolean           ~ both  ~ f(true, false)  ~ false
          """)
  void aPublicMethodOfPlainTypesRuns(String signature, String method, String call, String result) {
    extract(program(signature, "f.jar:F!" + method, call), "--load-jars")
        .expect(0, "\"r\":{\"text\":\"" + result + "\"}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          (s Span) return Text        ~ absent.jar:F!twice ~ cannot be found
          (s Span) return Text        ~ f.jar:G!twice      ~ cannot be loaded
          (s Span) return Text        ~ f.jar:F$Broken!same ~ no model
          (s Span) return Text        ~ f.jar:F!hidden     ~ no public method hidden
          (s Span) return Integer     ~ f.jar:F!twice      ~ no public method twice
          (s Span) return Span like s ~ f.jar:F!twice      ~ Java API
          """)
  void aFunctionThatCannotBeLoadedFailsItsViewAlone(
      String signature, String externalName, String reason) {
    assertOnlyTheCallerFails(
        extract(program(signature, externalName, "f(N.n)"), "--load-jars"), reason);
  }

  @Test
  void aMethodThatThrowsIsNamedWithItsDocument() {
    extract(program("(s Span) return Text", "f.jar:F!fail", "f(N.n)"), "--load-jars")
        .expect(2, "a.txt", "`f`", "no luck with 42");
  }

  private static Object[] redactionWith(String method) {
    Path program =
        folder.write(
            "r.aql",
            """
            create function f(s Span) return Text external_name 'f.jar:F!%s' language java;
            create view N as extract regex /\\d+/ on D.text as n from Document D;
            redact N set n = f(n);
            """
                .formatted(method));
    return new Object[] {"clean", program, folder.path("a.txt"), "--out", "-", "--load-jars"};
  }

  @Test
  void aRedactionDoesNotPassOnWhatAnExceptionSays() {
    Cli run = Cli.run(redactionWith("fail")).expect(1, "`f` failed", "IllegalStateException");
    assertThat(run.out() + run.err()).doesNotContain("no luck");
  }

  @Test
  void whatAMethodPrintsStaysOutOfTheDocument() throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Cli.command(redactionWith("chatty")))
            .redirectOutput(folder.path("out").toFile())
            .redirectError(folder.path("err").toFile())
            .start();
    assertThat(process.waitFor()).isEqualTo(0);
    assertThat(folder.read("out")).isEqualTo("<#>");
    assertThat(folder.read("err")).contains("saw 42");
  }

  @Test
  void aFunctionThatTakesATableHasToBeRegistered() {
    assertOnlyTheCallerFails(
        extract(
            program("(t table (n Span) as locator) return Text", "f.jar:F!twice", "f(N)"),
            "--load-jars"),
        "Java API");
  }

  private static void assertOnlyTheCallerFails(Cli run, String reason) {
    run.expect(2, "`V`", "`f`", reason);
    assertThat(run.out()).contains("\"view\":\"N\"");
    assertThat(run.out()).doesNotContain("\"view\":\"V\"");
  }

  @Test
  void aJarIsFoundOnTheSearchPath() {
    extract(
            program("(s Span) return Text", "far.jar:F!twice", "f(N.n)"),
            "--load-jars",
            "--search-path",
            folder.path("lib"))
        .expect(0, "4242");
  }

  @Test
  void nothingIsLoadedForACheckOrWithoutTheOption() {
    Path program = program("(s Span) return Text", "f.jar:F$Loud!same", "N.n, f(N.n)");
    Cli.run("check", program).expect(1, "unproven");
    assertOnlyTheCallerFails(extract(program), "--load-jars");
    View view = Program.compile(program).with(Externals.none().withJars()).view("V");
    assertThat(view.check().verdict()).isEqualTo(Verdict.UNPROVEN);
    assertThat(Files.exists(folder.path("loaded"))).isFalse();

    assertThat(view.extract("<42>").get(0).get("r").text()).isEqualTo("42");
    assertThat(Files.exists(folder.path("loaded"))).isTrue();
  }
}
