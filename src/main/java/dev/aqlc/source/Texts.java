package dev.aqlc.source;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Users' text made safe and readable for messages. */
public final class Texts {
  private static final int LONGEST_QUOTE = 200;

  /** A combining accent that is not on a letter is easy to overlook. */
  private static final Pattern STRAY_MARK = Pattern.compile("(?<![\\p{L}\\p{M}])[\\u0300-\\u036F]");

  private Texts() {}

  /**
   * The text in double quotes on one line, with Java's escapes, and shortened in the middle if
   * long.
   */
  public static String quote(String text) {
    if (text.length() > LONGEST_QUOTE) {
      int half = LONGEST_QUOTE / 2 - 10;
      return quote(text.substring(0, half)) + " ... " + quote(text.substring(text.length() - half));
    }
    String escaped = escape(text.replace("\\", "\\\\").replace("\"", "\\\""));
    return '"'
        + STRAY_MARK
            .matcher(escaped)
            .replaceAll(
                mark ->
                    "\\\\u" + HexFormat.of().withUpperCase().toHexDigits(mark.group().charAt(0)))
        + '"';
  }

  /** The text with every control or invisible character written as an escape. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      int common = "\n\r\t".indexOf(c);
      if (common >= 0) {
        out.append('\\').append("nrt".charAt(common));
      } else if (isVisible(c)) {
        out.appendCodePoint(c);
      } else {
        for (char unit : Character.toChars(c)) {
          out.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(unit));
        }
      }
    }
    return out.toString();
  }

  public static boolean isVisible(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.UNASSIGNED,
          Character.PRIVATE_USE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          false;
      default -> true;
    };
  }

  /** Whether an offset lies between the halves of a surrogate pair. */
  public static boolean splitsPair(String text, int offset) {
    return offset > 0
        && offset < text.length()
        && Character.isSurrogatePair(text.charAt(offset - 1), text.charAt(offset));
  }

  /** "1 row", "2 rows". */
  public static String count(long n, String noun) {
    return number(n) + " " + noun + (n == 1 ? "" : "s");
  }

  /** "1,000". */
  public static String number(long n) {
    return n < 1000 ? Long.toString(n) : String.format(Locale.ROOT, "%,d", n);
  }

  /** "`a`, `b`". */
  public static String names(Collection<String> names) {
    return names.stream().map(name -> "`" + name + "`").collect(joining(", "));
  }

  public static boolean isAscii(String text) {
    int all = 0;
    for (int i = 0; i < text.length(); i++) {
      all |= text.charAt(i);
    }
    return all < 0x80;
  }

  /** The line that an offset lies on, from 1. */
  public static int lineAt(String text, int offset) {
    int line = 1;
    for (int at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
      line++;
    }
    return line;
  }
}
