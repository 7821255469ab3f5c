package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes stand for text.
 *
 * @param markLength the number of bytes in its byte-order mark
 */
public record Encoding(Charset charset, int markLength) {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final List<String> MARKED =
      List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

  /** How many bytes are looked at to tell UTF-16 and binary files. */
  static final int SNIFF = 8192;

  static final Encoding PLAIN_UTF_8 = new Encoding(UTF_8, 0);

  /**
   * Detects the encoding, or gives null for a binary file. A byte-order mark decides first, then
   * {@code declared}, then the bytes themselves.
   */
  static @Nullable Encoding detect(byte[] bytes, @Nullable Charset declared) {
    Encoding marked = marked(bytes);
    if (marked != null) {
      return marked;
    }
    if (declared != null && declared.name().matches("UTF-(16|32)[LB]E")) {
      return new Encoding(declared, 0);
    }
    int[] zeros = new int[2];
    int pairsOfZeros = 0;
    int length = Math.min(bytes.length, SNIFF);
    for (int i = 0; i < length; i++) {
      if (bytes[i] == 0) {
        zeros[i & 1]++;
        pairsOfZeros += (i & 1) == 1 && bytes[i - 1] == 0 ? 1 : 0;
      }
    }
    boolean declaredWide = StandardCharsets.UTF_16.equals(declared);
    int most = Math.max(zeros[0], zeros[1]);
    if (declaredWide
        || (most > 0
            && pairsOfZeros == 0
            && most * 4 >= length
            && Math.min(zeros[0], zeros[1]) * 8 <= most)) {
      return new Encoding(
          zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE, 0);
    }
    return most > 0 ? null : new Encoding(declared != null ? declared : UTF_8, 0);
  }

  private static @Nullable Encoding marked(byte[] bytes) {
    if (bytes.length == 0 || bytes[0] > 0) {
      return null;
    }
    for (String name : MARKED) {
      Charset charset = Charset.forName(name);
      byte[] mark = "\uFEFF".getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return new Encoding(charset, mark.length);
      }
    }
    return null;
  }

  /**
   * Chooses for unmarked bytes. They are Windows-1252 if more of their non-ASCII sequences are
   * broken than whole, and otherwise UTF-8 with some damage.
   */
  static Encoding ofUnmarked(InputStream in) throws IOException {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    CharBuffer chars = CharBuffer.allocate(1 << 16);
    long balance = 0;
    for (boolean ended = false; !ended; bytes.compact()) {
      int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(count, 0)).flip();
      for (CoderResult result = decoder.decode(bytes, chars.clear(), ended);
          result.isError();
          result = decoder.decode(bytes, chars, ended)) {
        bytes.position(bytes.position() + result.length());
        balance--;
      }
      balance += chars.flip().chars().filter(c -> c >= 0x80).count();
    }
    return balance < 0 ? new Encoding(WINDOWS_1252, 0) : PLAIN_UTF_8;
  }

  String decode(byte[] bytes) {
    return new String(bytes, markLength, bytes.length - markLength, charset);
  }
}
