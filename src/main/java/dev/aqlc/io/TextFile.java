package dev.aqlc.io;

import dev.aqlc.source.InputException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A file's bytes with their text. This is the one place where bytes become text. */
public final class TextFile {
  /** The largest file that can be held as one string in any encoding. */
  public static final long MAX_BYTES = 1_000_000_000;

  private final byte[] bytes;
  private final Encoding encoding;
  private final String text;

  private TextFile(byte[] bytes, Encoding encoding, String text) {
    this.bytes = bytes;
    this.encoding = encoding;
    this.text = text;
  }

  /** Decodes bytes, or gives null if they are binary. What cannot be decoded reads as U+FFFD. */
  public static @Nullable TextFile decode(byte[] bytes, @Nullable Charset declared) {
    Encoding encoding = Encoding.detect(bytes, declared);
    if (encoding == null) {
      return null;
    }
    String text = encoding.decode(bytes);
    if (declared == null && encoding.equals(Encoding.PLAIN_UTF_8) && text.indexOf('\uFFFD') >= 0) {
      try {
        encoding = Encoding.ofUnmarked(new ByteArrayInputStream(bytes));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      text = encoding.decode(bytes);
    }
    return new TextFile(bytes, encoding, text);
  }

  /** Reads a whole file of at most {@code limit} bytes. */
  public static byte[] readBytes(Path file, long limit) {
    try {
      long size = Files.size(file);
      if (size > limit) {
        throw new InputException(
            String.format(
                Locale.ROOT,
                "cannot read %s: it has %,d bytes, and the limit is %,d",
                file,
                size,
                limit));
      }
      try (InputStream in = Files.newInputStream(file)) {
        // In pieces, since the JDK copies each read through a native buffer of the same size.
        byte[] bytes = new byte[(int) size];
        int filled = 0;
        for (int n = 1; n > 0 && filled < size; filled += n) {
          n = in.readNBytes(bytes, filled, Math.min(1 << 18, bytes.length - filled));
        }
        byte[] rest = in.readNBytes((int) (limit - filled + 1));
        if (filled + (long) rest.length > limit) {
          throw new InputException(
              String.format(
                  Locale.ROOT, "cannot read %s: it exceeds the limit of %,d bytes", file, limit));
        }
        if (filled == size && rest.length == 0) {
          return bytes;
        }
        byte[] whole = Arrays.copyOf(bytes, filled + rest.length);
        System.arraycopy(rest, 0, whole, filled, rest.length);
        return whole;
      }
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }

  /** Opens a text file of any size for reading as a stream. */
  public static Reader open(Path file) throws IOException {
    Encoding encoding;
    try (InputStream in = Files.newInputStream(file)) {
      encoding = Encoding.detect(in.readNBytes(Encoding.SNIFF), null);
    }
    if (encoding == null) {
      throw new InputException("cannot read " + file + ": it is binary, not text");
    }
    if (encoding.equals(Encoding.PLAIN_UTF_8)) {
      try (InputStream in = Files.newInputStream(file)) {
        encoding = Encoding.ofUnmarked(in);
      }
    }
    InputStream in = Files.newInputStream(file);
    in.skipNBytes(encoding.markLength());
    return new BufferedReader(new InputStreamReader(in, encoding.charset()));
  }

  /** Reads a file that has to be text. */
  public static String readText(Path file, long limit) {
    TextFile decoded = decode(readBytes(file, limit), null);
    if (decoded == null) {
      throw new InputException("cannot read " + file + ": it is binary, not text");
    }
    return decoded.text;
  }

  public byte[] bytes() {
    return bytes;
  }

  public String text() {
    return text;
  }

  public Charset charset() {
    return encoding.charset();
  }

  /** The byte offset of each text offset; the offsets must ascend. */
  public int[] byteOffsets(int[] offsets) {
    CharsetDecoder decoder =
        charset()
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE);
    ByteBuffer in = ByteBuffer.wrap(bytes).position(encoding.markLength());
    CharBuffer out = CharBuffer.allocate(8192);
    int[] result = new int[offsets.length];
    int decoded = 0;
    for (int i = 0; i < offsets.length; i++) {
      while (decoded < offsets[i]) {
        out.clear().limit(Math.min(out.capacity(), offsets[i] - decoded));
        decoder.decode(in, out, true);
        if (out.position() == 0) {
          throw new IllegalArgumentException("offset " + offsets[i] + " splits a character");
        }
        decoded += out.position();
      }
      result[i] = in.position();
    }
    return result;
  }
}
