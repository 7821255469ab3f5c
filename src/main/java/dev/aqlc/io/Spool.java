package dev.aqlc.io;

import dev.aqlc.source.InputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Standard input as a file, so that it can be checked whole before anything is written. It lies in
 * a temporary folder that only its owner can enter.
 */
public final class Spool implements Closeable {
  private final Path folder;
  private final Path file;

  public Spool(InputStream source) {
    try (InputStream in = new BufferedInputStream(source, 1 << 16)) {
      in.mark(2);
      boolean packed = Gzip.startsLikeOne(in.readNBytes(2));
      in.reset();
      folder = Files.createTempDirectory("aqlc-");
      folder.toFile().deleteOnExit();
      file = folder.resolve(packed ? "stdin.gz" : "stdin");
      file.toFile().deleteOnExit();
      try (OutputStream out =
          Files.newOutputStream(Files.createFile(file, Access.PRIVATE.initial(false)))) {
        in.transferTo(out);
      }
    } catch (IOException e) {
      throw new InputException(
          "cannot keep standard input in the temporary folder: " + e.getMessage());
    }
  }

  public Path file() {
    return file;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
    Files.deleteIfExists(folder);
  }
}
