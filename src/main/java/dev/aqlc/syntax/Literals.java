package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The values of quoted names, strings and numbers. */
public final class Literals {
  public static final String QUOTES_HINT =
      "double quotes make a name; write a string in single quotes";

  private static final Pattern IN_NAME = Pattern.compile("\\\\[\"\\\\]");
  private static final Pattern IN_STRING = Pattern.compile("\\\\(?:['\\\\]|u\\p{XDigit}{4})");

  private Literals() {}

  static Name name(SourceRange token) {
    String text = token.text();
    return new Name(text.startsWith("\"") ? unquote(text, IN_NAME) : text, token);
  }

  static Name string(SourceRange token) {
    return new Name(unquote(token.text(), IN_STRING), token);
  }

  /** As in SystemT, a backslash that begins none of the escapes stays. */
  private static String unquote(String quoted, Pattern escapes) {
    return escapes
        .matcher(quoted.substring(1, quoted.length() - 1))
        .replaceAll(
            escape -> {
              String text = escape.group().substring(1);
              return Matcher.quoteReplacement(
                  text.length() == 1
                      ? text
                      : Character.toString(Integer.parseInt(text.substring(1), 16)));
            });
  }

  static int integer(SourceRange token) {
    try {
      return Integer.parseInt(token.text());
    } catch (NumberFormatException e) {
      throw Diagnostic.of(Code.LIMIT_EXCEEDED, token, "this number does not fit in 32 bits")
          .raise();
    }
  }

  /** A regex written as a string, in which Java's string escapes are resolved first. */
  public static RegexText regexInString(SourceRange token) {
    String text = token.text();
    StringBuilder pattern = new StringBuilder();
    IntStream.Builder offsets = IntStream.builder();
    for (int i = 1; i < text.length() - 1; i++) {
      offsets.add(token.begin() + i);
      char c = text.charAt(i);
      if (c == '\\') {
        int known = "nrt\\'\"".indexOf(text.charAt(i + 1));
        c = known < 0 ? c : "\n\r\t\\'\"".charAt(known);
        i += known < 0 ? 0 : 1;
      }
      pattern.append(c);
    }
    int[] table = offsets.add(token.end() - 1).build().toArray();
    return new RegexText(pattern.toString(), index -> table[index], token);
  }

  /** A name as it has to be written in a program. */
  public static String spell(String name) {
    return name.matches("[A-Za-z_]\\w*") && !name.equals("none")
        ? name
        : '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
