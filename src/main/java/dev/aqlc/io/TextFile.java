package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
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

  /**
   * Decodes bytes. What cannot be decoded reads as U+FFFD.
   *
   * @param declared the encoding that the user has named, if any
   * @param insists whether that holds even for a known binary format
   * @throws NotText if they are binary, or in an unknown encoding
   */
  public static TextFile decode(byte[] bytes, @Nullable Charset declared, boolean insists) {
    Encoding encoding = Encoding.ofStart(bytes, declared, insists);
    return encoding != null
        ? new TextFile(bytes, encoding, encoding.decode(bytes))
        : unmarked(bytes, false);
  }

  private static TextFile unmarked(byte[] bytes, boolean lenient) {
    String text = Encoding.EVIDENT_UTF_8.decode(bytes);
    if (text.indexOf('\uFFFD') < 0 && !EncodingGuess.hasIso2022Escapes(text)) {
      // Every encoding reads ASCII alike, so only a declaration can say how to write the first
      // other character.
      Optional<Charset> declared =
          text.length() == bytes.length ? DeclaredEncoding.of(bytes) : Optional.empty();
      return new TextFile(
          bytes,
          declared
              .filter(charset -> new String(bytes, charset).equals(text))
              .map(charset -> new Encoding(charset, 0, Encoding.Basis.FILE))
              .orElse(Encoding.EVIDENT_UTF_8),
          text);
    }
    try {
      Encoding encoding =
          EncodingGuess.of(new ByteArrayInputStream(bytes), DeclaredEncoding.of(bytes), lenient);
      return new TextFile(bytes, encoding, encoding.decode(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Bytes whose encoding is known. */
  public static TextFile of(byte[] bytes, Encoding encoding) {
    return new TextFile(bytes, encoding, encoding.decode(bytes));
  }

  /** A text that has been decoded already. */
  public static TextFile of(String text) {
    return new TextFile(text.getBytes(UTF_8), new Encoding(UTF_8, 0, Encoding.Basis.FILE), text);
  }

  /** Other bytes, read as these were. */
  public TextFile sameEncoding(byte[] others) {
    return new TextFile(others, encoding, encoding.decode(others));
  }

  /** The bytes of a file that tell whether it is text. */
  public static byte[] readStart(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(Encoding.SNIFF);
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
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

  /**
   * The encoding of a file of any size.
   *
   * @throws NotText if it is binary, or in an unknown encoding
   */
  public static Encoding encodingOf(Path file, @Nullable Charset declared) throws IOException {
    Encoding encoding = Encoding.ofStart(readStart(file), declared, false);
    return encoding != null ? encoding : guessEncoding(file);
  }

  /** For a file whose start does not settle it. It reads all of it, unpacked. */
  public static Encoding guessEncoding(Path file) throws IOException {
    try (InputStream in = Gzip.open(file)) {
      return EncodingGuess.of(in, Optional.empty(), false);
    }
  }

  /** Opens a text file of any size for reading as a stream. */
  public static Reader open(Path file, Encoding encoding) throws IOException {
    InputStream in = Files.newInputStream(file);
    in.skipNBytes(encoding.markLength());
    return new BufferedReader(new InputStreamReader(in, encoding.charset()));
  }

  /**
   * Reads a file that has to be text, and that no option can name an encoding for: as UTF-8 or
   * windows-1252, whichever is likelier.
   */
  public static String readText(Path file, long limit) {
    byte[] bytes = readBytes(file, limit);
    try {
      Encoding encoding = Encoding.ofStart(bytes, null, false);
      return encoding != null ? encoding.decode(bytes) : unmarked(bytes, true).text;
    } catch (NotText e) {
      throw new InputException("cannot read " + file + ": it is binary, not text");
    }
  }

  public Encoding encoding() {
    return encoding;
  }

  /** Whether some bytes could not be decoded. */
  public boolean isDamaged() {
    try {
      if (text.indexOf('\uFFFD') >= 0) {
        charset()
            .newDecoder()
            .decode(
                ByteBuffer.wrap(
                    bytes, encoding.markLength(), bytes.length - encoding.markLength()));
      }
      return false;
    } catch (CharacterCodingException e) {
      return true;
    }
  }

  /** Whether the bytes would be UTF-8 beyond doubt, but are read in another encoding. */
  public boolean isOverruledUtf8() {
    if (encoding.basis() != Encoding.Basis.OPTION || charset().equals(UTF_8)) {
      return false;
    }
    String other = new String(bytes, UTF_8);
    return other.length() < bytes.length && other.indexOf('\uFFFD') < 0;
  }

  /** Whether nothing says how a character beyond ASCII should be written. */
  public boolean isPlainAscii() {
    return encoding.equals(Encoding.EVIDENT_UTF_8) && text.length() == bytes.length;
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
