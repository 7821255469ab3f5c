package dev.aqlc.regex;

import static java.util.stream.Collectors.joining;

import dev.aqlc.source.Texts;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Writes sets and regexes as a person would, for a literal between slashes: {@code [\d/.-]}, and
 * not {@code [\--9]}.
 */
public final class RegexSpelling {
  private static final List<Map.Entry<String, CharSet>> SHORTHANDS =
      List.of(
          Map.entry("\\w", CharClasses.WORD),
          Map.entry("\\d", CharClasses.DIGIT),
          Map.entry("\\s", CharClasses.SPACE));

  private RegexSpelling() {}

  public static String of(CharSet set) {
    if (set.size() == 1) {
      int c = set.first(0);
      return ("\\^$.|?*+()[]{}/".indexOf(c) >= 0 ? "\\" : "") + character(c);
    }
    boolean negated = set.contains(Character.MAX_CODE_POINT);
    CharSet members = negated ? set.complement() : set;
    if (members.isEmpty()) {
      return negated ? "[\\s\\S]" : "[^\\s\\S]";
    }
    String inside = members(members);
    return !negated && inside.matches("\\\\[wds]|\\\\p\\{Mn}")
        ? inside
        : (negated ? "[^" : "[") + inside + "]";
  }

  /**
   * Letters and digits come first, in ranges. Other ASCII is listed one by one, with a hyphen last.
   */
  private static String members(CharSet set) {
    StringBuilder out = new StringBuilder();
    CharSet rest = set;
    if (CharClasses.lettersAndDigits().minus(set).isEmpty()) {
      out.append("\\p{L}\\p{Nd}");
      rest = rest.minus(CharClasses.lettersAndDigits());
    }
    if (CharClasses.nonSpacingMarks().minus(set).isEmpty()) {
      out.append("\\p{Mn}");
      rest = rest.minus(CharClasses.nonSpacingMarks());
    }
    for (Map.Entry<String, CharSet> shorthand : SHORTHANDS) {
      if (shorthand.getValue().minus(rest).isEmpty()) {
        out.append(shorthand.getKey());
        rest = rest.minus(shorthand.getValue());
      }
    }
    CharSet symbols = rest.intersect(CharSet.range(' ', '~')).minus(CharClasses.lettersAndDigits());
    CharSet ranges = rest.minus(symbols);
    for (int r = 0; r < ranges.rangeCount(); r++) {
      int width = ranges.last(r) - ranges.first(r);
      out.append(character(ranges.first(r)))
          .append(width > 1 ? "-" : "")
          .append(width > 0 ? character(ranges.last(r)) : "");
    }
    symbols
        .codePoints()
        .filter(c -> c != '-')
        .forEach(
            c ->
                out.append("\\[]/".indexOf(c) >= 0 || (c == '^' && out.isEmpty()) ? "\\" : "")
                    .appendCodePoint(c));
    return out + (symbols.contains('-') ? "-" : "");
  }

  private static String character(int c) {
    return c < 0x7F || (Character.isLetterOrDigit(c) && c < 0x250)
        ? Texts.escape(Character.toString(c))
        : "\\x{" + Integer.toHexString(c).toUpperCase(Locale.ROOT) + "}";
  }

  /** The texts of a regex, without its groups and assertions. */
  public static String of(Regex regex) {
    return switch (regex.kind()) {
      case CHARS -> of(((Regex.Chars) regex).set());
      case ASSERTION -> "";
      case CAPTURE -> of(((Regex.Capture) regex).body());
      case CONCAT ->
          regex.children().stream()
              .map(part -> hasBranches(part) ? "(?:" + of(part) + ")" : of(part))
              .collect(joining());
      case ALTERNATION -> regex.children().stream().map(RegexSpelling::of).collect(joining("|"));
      case REPEAT -> repeat((Regex.Repeat) regex);
    };
  }

  private static boolean hasBranches(Regex regex) {
    return regex instanceof Regex.Alternation
        || (regex instanceof Regex.Capture group && hasBranches(group.body()))
        || (regex instanceof Regex.Repeat repeat
            && repeat.min() == 1
            && repeat.max() == 1
            && hasBranches(repeat.body()));
  }

  private static String repeat(Regex.Repeat repeat) {
    String body = of(repeat.body());
    int min = repeat.min();
    int max = repeat.max();
    if (max == 0 || body.isEmpty() || (min == 1 && max == 1)) {
      return max == 0 ? "" : body;
    }
    List<Regex> parts = Shapes.sequence(repeat.body().withoutCaptures());
    String count =
        max == Regex.UNBOUNDED
            ? (min == 0 ? "*" : min == 1 ? "+" : "{" + min + ",}")
            : min == max ? "{" + min + "}" : max == 1 ? "?" : "{" + min + "," + max + "}";
    return (parts.size() == 1 && parts.get(0) instanceof Regex.Chars ? body : "(?:" + body + ")")
        + count;
  }
}
