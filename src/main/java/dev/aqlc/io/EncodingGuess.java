package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Chooses an encoding for bytes that nothing marks: UTF-8, perhaps with some damage, or
 * windows-1252, or else none.
 *
 * <p>No other is ever chosen, since a wrong choice edits inside characters. ICU's detector is
 * reliable on a page of text, so it can veto windows-1252 and says what to try instead. It knows
 * little about a few names, for which {@link WesternSpelling} has a veto too.
 */
final class EncodingGuess {
  /**
   * The escapes by which ISO-2022 switches to characters of two bytes, each of which looks like
   * ASCII.
   */
  private static final Pattern ISO_2022 = Pattern.compile("\u001B\\$(?:[@AB]|[()*+][A-Q])");

  private static final int MAX_SAMPLE = 1 << 16;
  private static final int CONTEXT = 40;

  /** Of ICU's 100. */
  private static final int CONFIDENT = 30;

  private static final int MARGIN = 15;
  private static final int WORTH_NAMING = 50;

  /** The text around the bytes that are not ASCII, each byte as one char. */
  private final StringBuilder sample = new StringBuilder();

  private long whole;
  private long broken;

  /** The whole characters that two bytes of an East Asian encoding could give by chance. */
  private long accidental;

  private boolean escapes;

  private EncodingGuess() {}

  /** Whether valid UTF-8 is something else after all. */
  static boolean hasIso2022Escapes(String text) {
    return text.indexOf('\u001B') >= 0 && ISO_2022.matcher(text).find();
  }

  /**
   * Reads the stream to its end.
   *
   * @param lenient whether to choose the likelier of the two even if neither fits
   * @throws NotText if neither fits
   */
  static Encoding of(InputStream in, Optional<Charset> declared, boolean lenient)
      throws IOException {
    EncodingGuess guess = new EncodingGuess();
    guess.read(in);
    return guess.choose(declared, lenient);
  }

  private void read(InputStream in) throws IOException {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    CharBuffer chars = CharBuffer.allocate(1 << 16);
    for (boolean ended = false; !ended; bytes.compact()) {
      int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      collect(new String(bytes.array(), bytes.position(), Math.max(count, 0), ISO_8859_1));
      bytes.position(bytes.position() + Math.max(count, 0)).flip();
      for (CoderResult result = decoder.decode(bytes, chars.clear(), ended);
          result.isError();
          result = decoder.decode(bytes, chars, ended)) {
        bytes.position(bytes.position() + result.length());
        broken++;
      }
      for (chars.flip(); chars.hasRemaining(); ) {
        char c = chars.get();
        whole += c >= 0x80 ? 1 : 0;
        accidental += c >= 0x180 && (c < 0x2000 || c > 0x20CF) ? 1 : 0;
      }
    }
  }

  private void collect(String piece) {
    escapes |= hasIso2022Escapes(piece);
    for (int i = 0, taken = 0; i < piece.length() && sample.length() < MAX_SAMPLE; i++) {
      if (piece.charAt(i) >= 0x80 || piece.charAt(i) == '\u001B') {
        int to = Math.min(piece.length(), i + CONTEXT);
        sample
            .append(i - CONTEXT > taken ? " " : "")
            .append(piece, Math.max(taken, i - CONTEXT), to);
        taken = to;
      }
    }
  }

  private Encoding choose(Optional<Charset> declared, boolean lenient) {
    byte[] bytes = sample.toString().getBytes(ISO_8859_1);
    // A file that names UTF-8, ASCII or Latin-1 is often in windows-1252 all the same.
    Optional<Charset> trusted =
        declared.filter(charset -> !List.of(UTF_8, US_ASCII, ISO_8859_1).contains(charset));
    if (trusted.isPresent() && whole < 4 * broken + (escapes ? 1 : 0)) {
      return new Encoding(trusted.get(), 0, Encoding.Basis.FILE);
    }
    if (escapes && whole == 0 && !lenient) {
      throw NotText.unknownEncoding(
          likely(bytes)
              .map(CharsetMatch::getName)
              .filter(name -> name.startsWith("ISO-2022"))
              .orElse("ISO-2022-JP"));
    }
    if (broken == 0) {
      return Encoding.EVIDENT_UTF_8;
    }
    if (whole >= broken && (lenient || whole >= 4 * broken || accidental == 0)) {
      return new Encoding(UTF_8, 0, Encoding.Basis.GUESS);
    }
    if (declared.equals(Optional.of(ISO_8859_1))) {
      return new Encoding(Encoding.WINDOWS_1252, 0, Encoding.Basis.FILE);
    }
    if (!lenient
        && (!WesternSpelling.fits(new String(bytes, Encoding.WINDOWS_1252)) || isVetoed(bytes))) {
      throw NotText.unknownEncoding(
          likely(bytes)
              .filter(match -> match.getConfidence() >= WORTH_NAMING)
              .map(CharsetMatch::getName)
              .orElse(null));
    }
    return new Encoding(Encoding.WINDOWS_1252, 0, Encoding.Basis.GUESS);
  }

  /** Whether another encoding fits clearly better, and would read some letters differently. */
  private static boolean isVetoed(byte[] bytes) {
    int western =
        matches(bytes)
            .filter(EncodingGuess::isWestern)
            .mapToInt(CharsetMatch::getConfidence)
            .max()
            .orElse(0);
    return likely(bytes)
        .filter(
            other ->
                other.getConfidence() >= Math.max(CONFIDENT, western + MARGIN)
                    && lettersThatDiffer(bytes, Charset.forName(other.getName())) >= 4)
        .isPresent();
  }

  private static long lettersThatDiffer(byte[] bytes, Charset other) {
    String western = new String(bytes, Encoding.WINDOWS_1252);
    return new String(bytes, other)
        .chars()
        .filter(c -> c >= 0x80 && Character.isLetter(c) && western.indexOf(c) < 0)
        .count();
  }

  /** ICU's best guess among the other encodings. */
  private static Optional<CharsetMatch> likely(byte[] bytes) {
    return matches(bytes)
        .filter(
            match ->
                !isWestern(match)
                    && !match.getName().matches("UTF.*|IBM42.*")
                    && Charset.isSupported(match.getName()))
        .findFirst();
  }

  private static boolean isWestern(CharsetMatch match) {
    return match.getName().matches("ISO-8859-1|windows-1252");
  }

  private static Stream<CharsetMatch> matches(byte[] bytes) {
    return Arrays.stream(new CharsetDetector().setText(bytes).detectAll());
  }
}
