package dev.aqlc.dist;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JarContentsIT {
  /** So there is no service file, and no class or resource that could hide one of the host's. */
  @ParameterizedTest
  @MethodSource("dev.aqlc.dist.Jars#both")
  void everyNameIsAqlcsOwn(Path jar) throws IOException {
    assertThat(
            Jars.read(jar).keySet().stream()
                .filter(name -> !name.matches("(dev/aqlc|META-INF/(aqlc|maven/dev\\.aqlc))/.*")))
        .containsExactly(
            "META-INF/MANIFEST.MF",
            "META-INF/maven/plugin.xml",
            "META-INF/m2e/lifecycle-mapping-metadata.xml");
  }

  /** The goals run in Maven and the Spark classes in Spark, which bring what they need. */
  @ParameterizedTest
  @MethodSource("dev.aqlc.dist.Jars#both")
  void aqlcsClassesNeedOnlyTheJarAndTheJdk(Path jar) {
    StringWriter report = new StringWriter();
    PrintWriter out = new PrintWriter(report);
    assertThat(ToolProvider.findFirst("jdeps").orElseThrow().run(out, out, "-v", jar.toString()))
        .isEqualTo(0);
    assertThat(report.toString()).contains("-> dev.aqlc.io.PrivateNative ");
    assertThat(
            report
                .toString()
                .lines()
                .filter(line -> line.matches(" +dev\\.aqlc\\.(?!shaded|maven|spark).* not found"))
                .filter(line -> !line.contains("-> org.jspecify.annotations.")))
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.aqlc.dist.Jars#both")
  void eclipseIsToldAboutEachGoalThatHasAPhase(Path jar) throws IOException {
    Map<String, String> files = Jars.read(jar);
    List<String> bound =
        all(
            "(?s)<goal>(\\w+)</goal>(?:(?!</mojo>).){0,999}?<phase>",
            files.get("META-INF/maven/plugin.xml"));
    assertThat(bound).contains("generate");
    assertThat(all("<goal>(\\w+)</goal>", files.get("META-INF/m2e/lifecycle-mapping-metadata.xml")))
        .containsExactlyElementsIn(bound);
  }

  private static List<String> all(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
