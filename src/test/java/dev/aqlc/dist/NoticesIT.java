package dev.aqlc.dist;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NoticesIT {
  private static final String FOLDER = "META-INF/aqlc/notices/";
  private static final Set<String> NOT_BUNDLED =
      Set.of("jspecify", "error_prone_annotations", "plexus-utils");

  /** Versions count, because a new one can have a new licence. */
  @ParameterizedTest
  @MethodSource("dev.aqlc.dist.Jars#both")
  void eachBundledLibraryHasANotice(Path jar) throws IOException {
    List<String> bundled =
        Pattern.compile("([\\w.-]+):([\\w.-]+):jar:([\\w.-]+)")
            .matcher(Files.readString(Path.of(System.getProperty("aqlc.libraries"))))
            .results()
            .filter(library -> !NOT_BUNDLED.contains(library.group(2)))
            .map(library -> library.group().replace(":jar:", ":"))
            .toList();
    assertThat(Jars.read(jar).get(FOLDER + "README.txt").lines().filter(NoticesIT::isLibrary))
        .containsExactlyElementsIn(bundled);
  }

  /** The build copies every licence and notice file that a library has, so none is overlooked. */
  @ParameterizedTest
  @MethodSource("dev.aqlc.dist.Jars#both")
  void theNoticesNameExactlyTheTextsInTheJar(Path jar) throws IOException {
    Map<String, String> files = Jars.read(jar);
    List<String> named = new ArrayList<>(List.of("README.txt"));
    for (String entry : files.get(FOLDER + "README.txt").split("\n\n", -1)) {
      if (entry.lines().anyMatch(NoticesIT::isLibrary)) {
        assertWithMessage(entry)
            .that(entry)
            .containsMatch("Licence: .+\n  Texts: .+\n  Source: .+");
        named.addAll(List.of(entry.replaceFirst("(?s).*Texts: ([^\n]+).*", "$1").split(" ", -1)));
      }
    }
    assertThat(
            files.keySet().stream()
                .filter(name -> name.startsWith(FOLDER) && !files.get(name).isBlank())
                .map(name -> name.substring(FOLDER.length())))
        .containsExactlyElementsIn(Set.copyOf(named));
  }

  private static boolean isLibrary(String line) {
    return line.matches("[\\w.-]+:[\\w.-]+:[\\w.-]+");
  }
}
