package dev.aqlc.writeback;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * The function of a {@code --rewrite}: Java's {@code replaceAll}, without the escapes that it would
 * silently drop.
 */
final class Replacement {
  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(.)");

  private Replacement() {}

  /** The replacement may also hold {@code \n}, {@code \r} and {@code \t}. */
  static UnaryOperator<String> function(String column, String regex, String replacement) {
    for (String word : List.of(regex, replacement)) {
      if (word.indexOf('\uFFFD') >= 0) {
        throw new InputException(
            "cannot use "
                + Texts.quote(word)
                + " for `"
                + column
                + "`: it has U+FFFD, so a character was lost on its way through the shell; run with"
                + " a UTF-8 locale, such as LC_ALL=C.UTF-8. A regex can write the character itself"
                + " as \\uFFFD");
      }
    }
    Pattern pattern;
    try {
      pattern = Pattern.compile(regex, Pattern.DOTALL);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          "cannot use the regex "
              + Texts.quote(regex)
              + " for `"
              + column
              + "`: "
              + e.getDescription()
              + " near position "
              + (e.getIndex() + 1));
    }
    String unescaped =
        ESCAPE
            .matcher(replacement)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        unescape(escape.group(1).charAt(0), escape.group(), column, replacement)));
    return value -> {
      try {
        return pattern.matcher(value).replaceAll(unescaped);
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        throw refused(column, replacement, e.getMessage() + "; write `\\$` for a dollar sign");
      }
    };
  }

  private static String unescape(char c, String escape, String column, String replacement) {
    if ("nrt".indexOf(c) >= 0) {
      return String.valueOf("\n\r\t".charAt("nrt".indexOf(c)));
    }
    if (c >= '0' && c <= '9') {
      throw refused(
          column,
          replacement,
          "`"
              + escape
              + "` would write the digit "
              + c
              + "; write `$"
              + c
              + "` for that group. To put a digit straight after a group, name the group and write"
              + " `${name}"
              + c
              + "`");
    }
    if (c < 0x80 && Character.isLetter(c)) {
      throw refused(
          column,
          replacement,
          "`"
              + escape
              + "` would write the letter "
              + c
              + "; a group is `$1` or `${name}`, the escapes are `\\n"
              + "`, `\\r"
              + "` and `\\t`, and a backslash is `\\\\`");
    }
    return escape;
  }

  private static InputException refused(String column, String replacement, String why) {
    return new InputException(
        "cannot use the replacement " + Texts.quote(replacement) + " for `" + column + "`: " + why);
  }
}
