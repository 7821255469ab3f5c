package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes stand for text.
 *
 * @param markLength the number of bytes in its byte-order mark
 */
public record Encoding(Charset charset, int markLength, Encoding.Basis basis) {
  /** How the encoding is known. */
  public enum Basis {
    /** The file says so, by a byte-order mark or a declaration. */
    FILE,
    /** The user says so. */
    OPTION,
    /** The user says so, of a file that would be taken for binary. */
    FORCED,
    /** No other encoding is likely to give such bytes. */
    EVIDENT,
    /** Others would fit too. */
    GUESS
  }

  /** How many bytes at the start of a file tell whether it is text. */
  public static final int SNIFF = 8192;

  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  public static final Encoding EVIDENT_UTF_8 = new Encoding(UTF_8, 0, Basis.EVIDENT);

  private static final List<String> MARKED =
      List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

  /**
   * The encoding that the start of a file settles, or null if the whole file has to be looked at. A
   * byte-order mark comes first, then the shape of UTF-16, then {@code declared}.
   *
   * @param insists whether {@code declared} holds even for a known binary format
   * @throws NotText if the file is binary
   */
  public static @Nullable Encoding ofStart(
      byte[] bytes, @Nullable Charset declared, boolean insists) {
    Optional<String> format = Signatures.format(bytes);
    if (format.isPresent() && (declared == null || !insists)) {
      throw NotText.binary(format.get());
    }
    Encoding marked = marked(bytes);
    if (marked != null) {
      return marked;
    }
    if (declared != null && declared.name().matches("UTF-(16|32)[LB]E|UTF-32")) {
      return new Encoding(declared, 0, Basis.OPTION);
    }
    Controls controls = Controls.of(bytes);
    if (StandardCharsets.UTF_16.equals(declared) || controls.lookLikeUtf16()) {
      return new Encoding(
          controls.oddZeros > controls.evenZeros
              ? StandardCharsets.UTF_16LE
              : StandardCharsets.UTF_16BE,
          0,
          declared == null ? Basis.EVIDENT : Basis.OPTION);
    }
    if (declared != null) {
      return new Encoding(
          declared, 0, format.isPresent() || controls.lookBinary() ? Basis.FORCED : Basis.OPTION);
    }
    if (controls.lookBinary()) {
      throw NotText.binary(
          "binary, or text with "
              + (controls.zeros() > 0 ? "zero bytes" : "many control characters")
              + ", which `--encoding` would read");
    }
    return null;
  }

  /**
   * The control characters at the start of a file.
   *
   * @param zeroUnits the 16-bit units that are zero
   * @param others those that no kind of text uses: not white space, escapes or the separators of
   *     records
   */
  private record Controls(
      int length, int evenZeros, int oddZeros, int zeroUnits, int others, int high) {
    static Controls of(byte[] bytes) {
      int length = Math.min(bytes.length, SNIFF);
      int[] zeros = new int[2];
      int zeroUnits = 0;
      int others = 0;
      int high = 0;
      for (int i = 0; i < length; i++) {
        int b = bytes[i];
        if (b < 0) {
          high++;
        } else if (b == 0) {
          zeros[i & 1]++;
          zeroUnits += (i & 1) == 1 && bytes[i - 1] == 0 ? 1 : 0;
        } else if ((b > 1 && b < 7) || (b > 0x0F && b < 0x1A)) {
          others++;
        }
      }
      return new Controls(length, zeros[0], zeros[1], zeroUnits, others, high);
    }

    int zeros() {
      return evenZeros + oddZeros;
    }

    boolean lookLikeUtf16() {
      int most = Math.max(evenZeros, oddZeros);
      return most > 0
          && zeroUnits == 0
          && most * 4 >= length
          && Math.min(evenZeros, oddZeros) * 8 <= most;
    }

    /** Of random bytes, 6% are such controls and half are not ASCII. */
    boolean lookBinary() {
      return zeros() > 0 || (others >= 4 && others * 50 > length && high * 4 > length);
    }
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
        return new Encoding(charset, mark.length, Basis.FILE);
      }
    }
    return null;
  }

  String decode(byte[] bytes) {
    return new String(bytes, markLength, bytes.length - markLength, charset);
  }
}
