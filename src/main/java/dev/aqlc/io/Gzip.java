package dev.aqlc.io;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** Reads and writes the files whose names end in {@code .gz}. */
public final class Gzip {
  /** A file that is held whole may grow so many times, or to {@link #ALWAYS_ALLOWED} bytes. */
  public static final int MAX_EXPANSION = 200;

  public static final long ALWAYS_ALLOWED = 20_000_000;
  private static final int BUFFER = 1 << 16;

  private Gzip() {}

  /** By its name and its first bytes together. */
  public static boolean isGzip(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz")
        && Files.isRegularFile(file)
        && startsLikeOne(TextFile.readStart(file));
  }

  static boolean startsLikeOne(byte[] start) {
    return start.length >= 2 && start[0] == 0x1F && start[1] == (byte) 0x8B;
  }

  /** The content of any file, unpacked if it is packed. */
  public static InputStream open(Path file) throws IOException {
    InputStream in = Files.newInputStream(file);
    try {
      return isGzip(file) ? new BufferedInputStream(new WholeGzipStream(in, BUFFER), BUFFER) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Throws {@link InputException} if it is damaged or grows too much. */
  public static byte[] unpack(byte[] packed) {
    long limit =
        Math.min(
            TextFile.MAX_BYTES, Math.max(ALWAYS_ALLOWED, (long) packed.length * MAX_EXPANSION));
    try (InputStream in = new WholeGzipStream(new ByteArrayInputStream(packed), BUFFER)) {
      byte[] bytes = in.readNBytes((int) limit + 1);
      if (bytes.length > limit) {
        throw new InputException(
            "unpacked, it has more than "
                + Texts.count(limit, "byte")
                + ", which is the limit for a gzip file of its size; unpack it first");
      }
      return bytes;
    } catch (IOException e) {
      throw new InputException(damage(e));
    }
  }

  /** Why a stream could not be read to its end. */
  public static String damage(IOException cause) {
    if (cause instanceof WholeGzipStream.Trailing) {
      return "other bytes follow its gzip data; unpack it, and see what they are";
    }
    return cause instanceof ZipException || cause instanceof EOFException
        ? "it is a damaged or incomplete gzip file"
        : String.valueOf(cause.getMessage());
  }

  /** Writes content, packed or not, and leaves the stream open. */
  public static void write(boolean packs, OutputStream out, AtomicFiles.Content content)
      throws IOException {
    if (!packs) {
      content.writeTo(out);
      return;
    }
    try (OutputStream packed =
        new BufferedOutputStream(
            new GZIPOutputStream(CloseShieldOutputStream.wrap(out), BUFFER), BUFFER)) {
      content.writeTo(packed);
    }
  }
}
