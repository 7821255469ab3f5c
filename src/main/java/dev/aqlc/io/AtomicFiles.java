package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.aqlc.source.InputException;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Replaces files whole or not at all: it writes a temporary file beside the target, syncs it, and
 * renames it.
 */
public final class AtomicFiles {
  /** Writes a file's content. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** A complete new file that has not yet taken its place. Closing it without that discards it. */
  public static final class Pending implements Closeable {
    private final WorkingFiles.Held temporary;
    private final Path file;

    private Pending(WorkingFiles.Held temporary, Path file) {
      this.temporary = temporary;
      this.file = file;
    }

    /** What has been written. The stream must not be closed. */
    public InputStream content() throws IOException {
      return Channels.newInputStream(temporary.channel.position(0));
    }

    public void commit() throws IOException {
      Files.move(temporary.path, file, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
      temporary.close();
    }
  }

  private AtomicFiles() {}

  /** Writes a file that quotes no document. One that exists keeps its access. */
  public static void write(Path file, Content content) {
    write(file, Access.DEFAULT, content);
  }

  /**
   * Writes through a symbolic link, and straight into what is not a regular file, such as a pipe.
   */
  public static void write(Path file, Access access, Content content) {
    try {
      // Behind /dev/stdout can be a file that the shell has opened for appending.
      if (Files.exists(file)
          && (!Files.isRegularFile(file)
              || file.toString().matches("/dev/(std\\w+|fd/\\d+)|/proc/self/fd/\\d+"))) {
        try (OutputStream out =
            new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND))) {
          content.writeTo(out);
        }
        return;
      }
      Path real = FileNames.real(file);
      WorkingFiles.removeLeftovers(Files.createDirectories(requireNonNull(real.getParent())));
      try (Pending pending =
          prepare(real, Files.exists(real) ? access.over(real) : access, content, loss -> {})) {
        pending.commit();
      }
    } catch (IOException e) {
      throw InputException.of("write", file, e);
    } catch (UncheckedIOException e) {
      throw InputException.of("write", file, requireNonNull(e.getCause()));
    }
  }

  /** Writes all but the last step. The path has to be real, and its folder has to exist. */
  public static Pending prepare(Path file, Access access, Content content, Consumer<String> losses)
      throws IOException {
    WorkingFiles.Held temporary = WorkingFiles.temporary(requireNonNull(file.getParent()), access);
    boolean complete = false;
    try {
      OutputStream out =
          new BufferedOutputStream(Channels.newOutputStream(temporary.channel), 1 << 16);
      content.writeTo(out);
      out.flush();
      access.grant(temporary.path, 0, losses);
      temporary.channel.force(false);
      complete = true;
      return new Pending(temporary, file);
    } finally {
      if (!complete) {
        temporary.close();
      }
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
}
