package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.stream.IntStream;

/** The values of quoted names, strings and numbers. */
public final class Literals {
  public static final String QUOTES_HINT =
      "double quotes make a name; write a string in single quotes";

  private Literals() {}

  static Name name(SourceRange token) {
    String text = token.text();
    return new Name(text.startsWith("\"") ? unquote(text) : text, token);
  }

  static Name string(SourceRange token) {
    return new Name(unquote(token.text()), token);
  }

  /** As in SystemT, a backslash escapes the quote and itself, and otherwise stays. */
  private static String unquote(String quoted) {
    StringBuilder out = new StringBuilder();
    for (int i = 1; i < quoted.length() - 1; i++) {
      if (quoted.charAt(i) == '\\'
          && quoted.charAt(++i) != quoted.charAt(0)
          && quoted.charAt(i) != '\\') {
        out.append('\\');
      }
      out.append(quoted.charAt(i));
    }
    return out.toString();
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
