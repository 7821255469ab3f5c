package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The files that processes have open for writing, as far as Linux shows them to this user. What
 * such a process writes after a file is replaced goes to the old one, and is lost.
 */
public final class OpenWriters {
  private OpenWriters() {}

  /**
   * For each of the files that has one, a writer, such as "process 412 (rsyslogd)". The paths have
   * to be real.
   */
  public static Map<Path, String> among(Set<Path> files) {
    Map<Path, String> writers = new HashMap<>();
    for (Path process : files.isEmpty() ? List.<Path>of() : list(Path.of("/proc"), "[0-9]*")) {
      for (Path descriptor : list(process.resolve("fd"), "*")) {
        try {
          Path file = Files.readSymbolicLink(descriptor);
          // The mode of the link itself says how the file was opened.
          if (files.contains(file)
              && Files.getPosixFilePermissions(descriptor, LinkOption.NOFOLLOW_LINKS)
                  .contains(PosixFilePermission.OWNER_WRITE)) {
            writers.putIfAbsent(
                file,
                "process "
                    + process.getFileName()
                    + " ("
                    + Files.readString(process.resolve("comm"), ISO_8859_1).strip()
                    + ")");
          }
        } catch (IOException e) {
          // It was closed in the meantime.
        }
      }
    }
    return writers;
  }

  /** Empty for a process that has ended or is another user's, and on other systems. */
  private static List<Path> list(Path folder, String glob) {
    List<Path> children = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
      stream.forEach(children::add);
      return children;
    } catch (IOException | java.nio.file.DirectoryIteratorException e) {
      return children;
    }
  }
}
