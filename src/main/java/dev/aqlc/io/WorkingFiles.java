package dev.aqlc.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files that exist only while aqlc runs: half-written ones, and locks. Each is locked for as
 * long as it is in use, and the system frees the locks of a process that dies. So one that can be
 * locked is a leftover of a killed run.
 */
public final class WorkingFiles {
  private static final Pattern NAME =
      Pattern.compile("\\.aqlc-(?:[0-9a-f]{16}\\.(?:tmp|lock)|lock)");

  /** Those of this process. Opening one again and closing it would free its lock. */
  private static final Set<Path> IN_USE = new HashSet<>();

  private static boolean exiting;

  /** One file, open and locked. Closing it deletes it, unless it has been renamed. */
  static final class Held implements Closeable {
    final Path path;
    final FileChannel channel;

    private Held(Path path, FileChannel channel) {
      this.path = path;
      this.channel = channel;
    }

    @Override
    public void close() throws IOException {
      try (channel) {
        Files.deleteIfExists(path);
      } finally {
        synchronized (IN_USE) {
          IN_USE.remove(path);
        }
      }
    }
  }

  private WorkingFiles() {}

  public static boolean isWorkingFile(Path file) {
    return NAME.matcher(String.valueOf(file.getFileName())).matches();
  }

  /** Makes an empty file in a folder, looks at it, and deletes it. */
  public static int probe(Path folder, ToIntFunction<Path> look) throws IOException {
    try (Held file = temporary(folder, Access.PRIVATE)) {
      return look.applyAsInt(file.path);
    }
  }

  /** A new file in a folder, whose path has to be real. */
  static Held temporary(Path folder, Access access) throws IOException {
    while (true) {
      Held held =
          create(
              folder.resolve(
                  ".aqlc-"
                      + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())
                      + ".tmp"),
              access);
      if (held != null) {
        return held;
      }
    }
  }

  /** Null if the file exists, or if another run took it for a leftover before it was locked. */
  static @Nullable Held create(Path path, Access access) throws IOException {
    synchronized (IN_USE) {
      if (exiting) {
        throw new IOException("aqlc is stopping");
      }
      FileChannel channel;
      try {
        channel =
            FileChannel.open(
                path,
                Set.of(
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE),
                access.initial(false));
      } catch (FileAlreadyExistsException e) {
        return null;
      }
      if (!lock(channel) || !Files.exists(path)) {
        channel.close();
        return null;
      }
      IN_USE.add(path);
      return new Held(path, channel);
    }
  }

  /** Deletes a working file unless a run is using it, and says whether it is gone. */
  static boolean removeIfLeftOver(Path file) {
    synchronized (IN_USE) {
      if (IN_USE.contains(file)) {
        return false;
      }
      try {
        Object before = key(file);
        try (FileChannel channel =
            FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
          // Another run may have cleared it and made its own in the meantime.
          boolean leftOver = lock(channel) && Objects.equals(before, key(file));
          if (leftOver) {
            Files.delete(file);
          }
          return leftOver;
        }
      } catch (NoSuchFileException e) {
        return true;
      } catch (IOException e) {
        return false;
      }
    }
  }

  /** Deletes the half-written files that killed runs have left in a folder. */
  public static void removeLeftovers(Path folder) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".aqlc-*.tmp")) {
      for (Path file : files) {
        if (isWorkingFile(file)) {
          removeIfLeftOver(file);
        }
      }
    } catch (IOException e) {
      // A folder that cannot be listed may still be written to; the write reports its own failure.
    }
  }

  /** For a process that is being stopped. No working file can be made afterwards. */
  public static void removeAll() {
    synchronized (IN_USE) {
      exiting = true;
      IN_USE.forEach(path -> path.toFile().delete());
    }
  }

  private static @Nullable Object key(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
        .fileKey();
  }

  /** A file system without locks counts as free. */
  private static boolean lock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      return true;
    }
  }
}
