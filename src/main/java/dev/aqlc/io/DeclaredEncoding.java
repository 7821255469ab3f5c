package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The encoding that an XML or HTML file names at its start. */
final class DeclaredEncoding {
  private static final int LENGTH = 1024;
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?is)\\s*+(?:<\\?xml\\s[^>]*?encoding|<(?:!doctype|html|head|meta|!--).*?\\bcharset)\\s*=\\s*[\"']?([a-z][\\w.:-]*)");

  /** Browsers read these labels as larger encodings, and pages rely on it. */
  private static final Map<String, String> SUPERSETS =
      Map.of(
          "GB2312",
          "GB18030",
          "GBK",
          "GB18030",
          "Shift_JIS",
          "windows-31j",
          "EUC-KR",
          "x-windows-949",
          "Big5",
          "Big5-HKSCS",
          "ISO-8859-9",
          "windows-1254",
          "TIS-620",
          "x-windows-874");

  private DeclaredEncoding() {}

  /** Only an encoding in which the declaration itself reads the same counts. */
  static Optional<Charset> of(byte[] bytes) {
    Matcher declaration =
        DECLARATION.matcher(new String(bytes, 0, Math.min(bytes.length, LENGTH), ISO_8859_1));
    return !declaration.lookingAt() || !Charset.isSupported(declaration.group(1))
        ? Optional.empty()
        : Optional.of(Charset.forName(declaration.group(1)))
            .map(named -> Charset.forName(SUPERSETS.getOrDefault(named.name(), named.name())))
            .filter(
                charset ->
                    charset.canEncode()
                        && Arrays.equals("<a>".getBytes(charset), "<a>".getBytes(US_ASCII)));
  }
}
