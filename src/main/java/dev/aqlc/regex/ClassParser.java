package dev.aqlc.regex;

import static java.util.Objects.requireNonNull;

import dev.aqlc.source.Texts;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Parses whatever stands for one character: a literal, an escape or a bracketed class. */
final class ClassParser {
  private final Cursor in;

  ClassParser(Cursor in) {
    this.in = in;
  }

  CharSet parse() {
    int from = in.mark();
    CharSet set = in.accept('[') ? brackets(from, true, 0) : member(false);
    CharSet halves = set.intersect(CharSet.SURROGATES);
    if (!halves.isEmpty() && !halves.equals(CharSet.SURROGATES)) {
      throw in.unsupported(
          from, "half of a surrogate pair", "name the whole character, as in `\\x{1F600}`");
    }
    in.beyondBmp |= set.intersects(CharSet.BMP.minus(CharSet.SURROGATES).complement());
    return set;
  }

  /**
   * The members up to the closing bracket. Those after {@code &&} are intersected with those
   * before.
   */
  private CharSet brackets(int from, boolean ownsBracket, int depth) {
    if (depth > RegexParser.MAX_DEPTH) {
      throw RegexParser.tooDeep(in.since(from));
    }
    boolean negated = ownsBracket && in.raw(0) == '^' && in.accept('^');
    CharSet set = null;
    while (in.peek() != ']' || (set == null && ownsBracket)) {
      int at = in.mark();
      if (in.peek() == Cursor.END) {
        throw in.invalid(from, "this character class has no closing `]`")
            .help("write `\\[` for a bracket, and `\\/` for a slash")
            .raise();
      }
      if (in.peek() == '&' && in.raw(1) == '&') {
        in.take();
        in.take();
        if (set == null || in.peek() == ']' || in.peek() == '&') {
          throw in.unsupported(
              at, "`&&` without a class on each side", "write `&` once to match an ampersand");
        }
        set = set.intersect(brackets(from, false, depth + 1));
      } else {
        CharSet member = in.accept('[') ? brackets(at, true, depth + 1) : member(true);
        set = set == null ? member : set.union(member);
      }
    }
    if (ownsBracket) {
      in.take();
    }
    in.beyondBmp |= negated;
    return negated ? requireNonNull(set).complement() : requireNonNull(set);
  }

  private CharSet member(boolean inClass) {
    in.peek();
    int from = in.mark();
    boolean startsRange = inClass && in.raw(1) == 'v' && in.raw(2) == '-';
    CharSet predefined = in.peek() == '\\' && !startsRange ? predefined() : null;
    if (predefined != null) {
      return predefined;
    }
    int first = character();
    if (inClass
        && in.peek() == '-'
        && in.raw(1) != ']'
        && in.raw(1) != '['
        && in.raw(1) != Cursor.END) {
      in.take();
      int last = character();
      if (last < first) {
        throw in.invalid(from, "this range runs backwards")
            .help("write `\\-` for a hyphen")
            .raise();
      }
      in.beyondBmp |= in.has(Pattern.CASE_INSENSITIVE);
      return CharClasses.range(first, last, in.flags);
    }
    CharSet set = CharClasses.literal(first, in.flags);
    in.beyondBmp |=
        in.has(Pattern.UNICODE_CASE)
            && set.size() > 1
            && (!inClass || set.intersects(CharSet.range(0x100, 0xFFFF)));
    return set;
  }

  /** Reads an escape that names a class, or reads nothing and gives null. */
  private @Nullable CharSet predefined() {
    int from = in.mark();
    int letter = in.raw(1);
    if (letter < 0 || "dDsSwWhHvVpP".indexOf(letter) < 0) {
      return null;
    }
    in.takeRaw();
    in.takeRaw();
    int kind = Character.toLowerCase(letter);
    boolean unicode = in.has(Pattern.UNICODE_CHARACTER_CLASS);
    CharSet set =
        switch (kind) {
          case 'p' -> property(from);
          case 'h' -> CharClasses.HORIZONTAL_SPACE;
          case 'v' -> CharClasses.VERTICAL_SPACE;
          default ->
              unicode
                  ? CharClasses.ofEscape("\\" + (char) kind, in.flags)
                  : kind == 'd'
                      ? CharClasses.DIGIT
                      : kind == 's' ? CharClasses.SPACE : CharClasses.WORD;
        };
    in.beyondBmp |= kind != letter;
    in.beyondBmp |= (kind == 'p' || unicode) && set.intersects(CharSet.range(0x100, 0xFFFF));
    return kind == letter ? set : set.complement();
  }

  private CharSet property(int from) {
    String name =
        in.accept('{')
            ? in.takeUntil('}', from, "this property")
            : Character.toString(Math.max(in.take(), ' ') & ~Cursor.QUOTED);
    try {
      return CharClasses.ofEscape("\\p{" + name + "}", in.flags);
    } catch (PatternSyntaxException e) {
      throw in.invalid(from, "there is no character property `" + name + "`")
          .help("examples are `\\p{Lu}`, `\\p{IsLatin}` and `\\p{Alpha}`")
          .raise();
    }
  }

  /** One literal or escaped code point. */
  private int character() {
    int from = in.mark();
    int c = in.take();
    if (c != '\\') {
      return c & ~Cursor.QUOTED;
    }
    c = in.takeRaw();
    int control = c < 0 ? -1 : "tnvfrae".indexOf(c);
    if (control >= 0) {
      return "\t\n\013\f\r\007\033".charAt(control);
    }
    return switch (c) {
      case Cursor.END -> throw in.invalid(from, "the regex ends in a backslash").raise();
      case '0' -> digits(from, 8, 1, in.peek() <= '3' ? 3 : 2);
      case 'x' -> hexadecimal(from);
      case 'u' -> unicode(from);
      case 'c' -> {
        if (in.peek() == Cursor.END) {
          throw in.invalid(from, "`\\c` needs a letter after it").raise();
        }
        yield (in.take() & ~Cursor.QUOTED) ^ 64;
      }
      case 'N' -> named(from);
      default -> {
        if (c != '_' && CharClasses.WORD.contains(c)) {
          throw in.invalid(from, "`\\" + (char) c + "` is not an escape here")
              .help("write `\\\\` for a backslash")
              .raise();
        }
        yield c & ~Cursor.QUOTED;
      }
    };
  }

  private int hexadecimal(int from) {
    if (!in.accept('{')) {
      return digits(from, 16, 2, 2);
    }
    int c = digits(from, 16, 1, Integer.MAX_VALUE);
    if (!in.accept('}')) {
      throw in.invalid(from, "this escape has no closing `}`").raise();
    }
    return c;
  }

  private int unicode(int from) {
    int c = digits(from, 16, 4, 4);
    int mark = in.mark();
    if (Character.isHighSurrogate((char) c) && in.accept('\\') && in.accept('u')) {
      int low = digits(from, 16, 4, 4);
      if (Character.isLowSurrogate((char) low)) {
        return Character.toCodePoint((char) c, (char) low);
      }
    }
    in.rewind(mark);
    return c;
  }

  private int named(int from) {
    String name = in.accept('{') ? in.takeUntil('}', from, "this character name") : "";
    try {
      return Character.codePointOf(name);
    } catch (IllegalArgumentException e) {
      throw in.invalid(from, "there is no character named `" + name + "`").raise();
    }
  }

  private int digits(int from, int radix, int least, int most) {
    int value = 0;
    int count = 0;
    for (; count < most && in.peek() < 0x80 && Character.digit(in.peek(), radix) >= 0; count++) {
      value = value * radix + Character.digit(in.take(), radix);
      if (value > Character.MAX_CODE_POINT) {
        throw in.invalid(from, "this code point is beyond U+10FFFF").raise();
      }
    }
    if (count < least) {
      throw in.invalid(
              from,
              "this escape needs "
                  + Texts.count(least, radix == 8 ? "octal digit" : "hexadecimal digit"))
          .raise();
    }
    return value;
  }
}
