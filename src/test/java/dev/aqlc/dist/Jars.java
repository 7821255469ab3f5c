package dev.aqlc.dist;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The jars that the build has made. */
final class Jars {
  private Jars() {}

  /** The library, and the one with the classifier {@code cli}. */
  static Stream<Path> both() {
    return Stream.of(".jar", "-cli.jar").map(end -> Path.of(System.getProperty("aqlc.jars") + end));
  }

  /** Each file's text by its name. Of a class, that is good only for finding names in. */
  static Map<String, String> read(Path jar) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (!entry.isDirectory()) {
          files.put(entry.getName(), new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
        }
      }
    }
    return files;
  }
}
