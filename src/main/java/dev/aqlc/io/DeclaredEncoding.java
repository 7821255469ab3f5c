package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The encoding that an XML or HTML file names at its start. */
final class DeclaredEncoding {
  private static final int LENGTH = 1024;
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?is)\\s*+(?:<\\?xml\\s[^>]*?encoding|<(?:!doctype|html|head|meta|!--).*?\\bcharset)\\s*=\\s*[\"']?([a-z][\\w.:-]*)");

  private DeclaredEncoding() {}

  /** Only an encoding in which the declaration itself reads the same counts. */
  static Optional<Charset> of(byte[] bytes) {
    Matcher declaration =
        DECLARATION.matcher(new String(bytes, 0, Math.min(bytes.length, LENGTH), ISO_8859_1));
    return !declaration.lookingAt() || !Charset.isSupported(declaration.group(1))
        ? Optional.empty()
        : Optional.of(Charset.forName(declaration.group(1)))
            .filter(
                charset ->
                    charset.canEncode()
                        && Arrays.equals("<a>".getBytes(charset), "<a>".getBytes(US_ASCII)));
  }
}
