package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.aqlc.source.InputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Replaces files whole or not at all: it writes a temporary file beside the target, syncs it, and
 * renames it.
 */
public final class AtomicFiles {
  private static final String PREFIX = ".aqlc-";

  /** Writes a file's content. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFiles() {}

  /** Whether a file is one that a killed run left behind. */
  public static boolean isTemporary(Path file) {
    return String.valueOf(file.getFileName()).matches("\\.aqlc-[0-9a-f]{16}\\.tmp");
  }

  /**
   * Writes through a symbolic link, and straight into what is not a regular file, such as a pipe.
   */
  public static void write(Path file, Content content) {
    try {
      if (!Files.exists(file)) {
        write(file, null, content);
      } else if (Files.isRegularFile(file)) {
        write(file.toRealPath(), file, content);
      } else {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
          content.writeTo(out);
        }
      }
    } catch (IOException e) {
      throw InputException.of("write", file, e);
    }
  }

  /** The file gets the permissions of {@code model} and, where that is allowed, its owner. */
  public static void write(Path file, @Nullable Path model, Content content) {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    Path temporary =
        folder.resolve(
            PREFIX
                + HexFormat.of()
                    .toHexDigits(java.util.concurrent.ThreadLocalRandom.current().nextLong())
                + ".tmp");
    try {
      Files.createDirectories(folder);
      try {
        try (FileChannel channel =
            FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
          if (model != null) {
            copyAttributes(model, temporary);
          }
          OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
          content.writeTo(out);
          out.flush();
          channel.force(false);
        }
        Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(temporary);
      }
    } catch (IOException e) {
      throw InputException.of("write", file, e);
    } catch (UncheckedIOException e) {
      throw InputException.of("write", file, requireNonNull(e.getCause()));
    }
  }

  /** Writes text unless the file holds it already, and says whether it did. */
  public static boolean update(Path file, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    boolean differs =
        !Files.isRegularFile(file)
            || !Arrays.equals(TextFile.readBytes(file, TextFile.MAX_BYTES), bytes);
    if (differs) {
      write(file, out -> out.write(bytes));
    }
    return differs;
  }

  private static void copyAttributes(Path model, Path file) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    if (view != null) {
      PosixFileAttributes attributes = Files.readAttributes(model, PosixFileAttributes.class);
      try {
        view.setGroup(attributes.group());
        view.setOwner(attributes.owner());
      } catch (FileSystemException e) {
        // Only the superuser can give a file away. It is then the writer's, as with any editor.
      }
      view.setPermissions(attributes.permissions());
    }
  }
}
