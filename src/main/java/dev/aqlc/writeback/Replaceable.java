package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.io.WorkingFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Tells beforehand whether the system will let files be replaced. */
final class Replaceable {
  private static final int STICKY = 01000;
  private static final int OWNER_WRITES = 0200;

  /** What making a file in a folder showed: why it failed, or whose the file was. */
  private record Probe(Optional<String> failure, int user) {}

  private final Map<Path, Probe> probes = new HashMap<>();

  /** The file's folder has to exist. */
  Optional<String> whyNot(Path file) {
    Path folder = requireNonNull(file.getParent());
    Probe probe = probes.computeIfAbsent(folder, Replaceable::probe);
    if (probe.failure().isPresent() || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return probe.failure();
    }
    boolean owned = probe.user() == 0 || probe.user() == unix(file, "uid", probe.user());
    if (!owned
        && (unix(folder, "mode", 0) & STICKY) != 0
        && unix(folder, "uid", 0) != probe.user()) {
      return Optional.of("the folder " + folder + " lets only a file's owner replace it");
    }
    return owned && (unix(file, "mode", 0) & OWNER_WRITES) != 0 && !Files.isWritable(file)
        ? Optional.of("the system protects " + file + " from any change")
        : Optional.empty();
  }

  private static Probe probe(Path folder) {
    try {
      return new Probe(Optional.empty(), WorkingFiles.probe(folder, file -> unix(file, "uid", 0)));
    } catch (IOException e) {
      return new Probe(
          Optional.of(InputException.of("write in the folder", folder, e).reason()), 0);
    }
  }

  static int links(Path file) {
    return unix(file, "nlink", 1);
  }

  private static int unix(Path path, String attribute, int elsewhere) {
    try {
      return (Integer) Files.getAttribute(path, "unix:" + attribute);
    } catch (IOException | UnsupportedOperationException e) {
      return elsewhere;
    }
  }

  static void requireSpace(Path folder, long bytes) {
    long free = folder.toFile().getFreeSpace();
    if (folder.toFile().getTotalSpace() > 0 && free < bytes) {
      throw new InputException(
          "cannot write in "
              + folder
              + ": it needs "
              + Texts.count(bytes, "byte")
              + " of space, and "
              + Texts.number(free)
              + " are left; nothing was written");
    }
  }
}
