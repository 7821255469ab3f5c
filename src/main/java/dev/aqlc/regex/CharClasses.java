package dev.aqlc.regex;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Java's predefined character classes, and its rules for ignoring case. */
public final class CharClasses {
  public static final CharSet DIGIT = CharSet.range('0', '9');
  public static final CharSet LOWER = CharSet.range('a', 'z');
  public static final CharSet UPPER = CharSet.range('A', 'Z');
  public static final CharSet WORD = DIGIT.union(LOWER).union(UPPER).union(CharSet.of('_'));
  public static final CharSet SPACE = CharSet.range('\t', '\r').union(CharSet.of(' '));
  static final CharSet LINE_TERMINATOR = CharSet.of("\n\r\u0085\u2028\u2029");
  static final CharSet VERTICAL_SPACE = LINE_TERMINATOR.union(CharSet.range(0x0B, 0x0C));
  static final CharSet HORIZONTAL_SPACE =
      CharSet.of(" \t\u00A0\u1680\u180E\u202F\u205F\u3000").union(CharSet.range(0x2000, 0x200A));

  /** No letter, digit or mark is assigned from here on, apart from the variation selectors. */
  private static final int END_OF_SCRIPTS = 0x40000;

  /** That of the tags and the variation selectors. */
  private static final int SPECIAL_PLANE = 14;

  private static final Map<String, CharSet> COMPUTED = new ConcurrentHashMap<>();

  private CharClasses() {}

  public static CharSet lettersAndDigits() {
    return COMPUTED.computeIfAbsent(
        "letters", key -> CharSet.matching(END_OF_SCRIPTS, Character::isLetterOrDigit));
  }

  /** What {@code \b} takes for a part of a word. */
  static CharSet insideWords() {
    CharSet letters = lettersAndDigits();
    return COMPUTED.computeIfAbsent("words", key -> letters.union(CharSet.of('_')));
  }

  public static CharSet whitespace() {
    return COMPUTED.computeIfAbsent(
        "whitespace", key -> CharSet.matching(0x10000, Character::isWhitespace));
  }

  public static CharSet nonSpacingMarks() {
    return COMPUTED.computeIfAbsent(
        "marks",
        key ->
            CharSet.matching(0x20000, c -> Character.getType(c) == Character.NON_SPACING_MARK)
                .union(CharSet.range(0xE0100, 0xE01EF)));
  }

  /**
   * The set that the JDK gives to one escape, such as {@code \p{Lu}}.
   *
   * @throws PatternSyntaxException if it knows no such property
   */
  static CharSet ofEscape(String escape, int flags) {
    int relevant = flags & (Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);
    // Repairs use the first three, which do not depend on flags and are quicker to work out
    // directly.
    return switch (escape) {
      case "\\p{L}" ->
          COMPUTED.computeIfAbsent(
              escape, key -> CharSet.matching(END_OF_SCRIPTS, Character::isLetter));
      case "\\p{Nd}" ->
          COMPUTED.computeIfAbsent(
              escape, key -> CharSet.matching(END_OF_SCRIPTS, Character::isDigit));
      case "\\p{Mn}" -> nonSpacingMarks();
      default ->
          COMPUTED.computeIfAbsent(
              relevant + escape, key -> matching(Pattern.compile(escape, relevant)));
    };
  }

  private static CharSet matching(Pattern property) {
    Matcher matcher = property.matcher("");
    StringBuilder one = new StringBuilder();
    boolean[] last = {false};
    return CharSet.matching(
        CharSet.LIMIT,
        c -> {
          if (!isLikeTheOneBefore(c)) {
            one.setLength(0);
            last[0] = matcher.reset(one.appendCodePoint(c)).matches();
          }
          return last[0];
        });
  }

  /**
   * Each plane that is unassigned, or for private use, is uniform but for its last two code points.
   */
  private static boolean isLikeTheOneBefore(int c) {
    int place = c & 0xFFFF;
    return c >= END_OF_SCRIPTS && c >> 16 != SPECIAL_PLANE && place > 0 && place < 0xFFFE;
  }

  /** What one literal matches under the flags. */
  static CharSet literal(int c, int flags) {
    if ((flags & Pattern.CASE_INSENSITIVE) == 0 || (flags & Pattern.UNICODE_CASE) == 0) {
      return range(c, c, flags);
    }
    int folded = fold(c);
    if (folded == Character.toUpperCase(c)) {
      return CharSet.of(c);
    }
    return Cased.BY_FOLD.getOrDefault(folded, CharSet.NONE).union(CharSet.of(folded));
  }

  /** What a range in a class matches under the flags. */
  static CharSet range(int first, int last, int flags) {
    CharSet set = CharSet.range(first, last);
    if ((flags & Pattern.CASE_INSENSITIVE) == 0) {
      return set;
    }
    IntStream others =
        (flags & Pattern.UNICODE_CASE) == 0
            ? set.intersect(LOWER.union(UPPER)).codePoints().map(c -> c ^ 0x20)
            : Cased.ALL
                .codePoints()
                .filter(c -> set.contains(Character.toUpperCase(c)) || set.contains(fold(c)));
    return others.mapToObj(CharSet::of).reduce(set, CharSet::union);
  }

  /** The characters with the same lower case as {@code c}: what it matches in a dictionary. */
  public static CharSet sameLowerCase(int c) {
    int lower = Character.toLowerCase(c);
    return Cased.BY_LOWER.getOrDefault(lower, CharSet.NONE).union(CharSet.of(lower));
  }

  private static int fold(int c) {
    return Character.toLowerCase(Character.toUpperCase(c));
  }

  /** The characters that have another case, worked out on first use. */
  private static final class Cased {
    static final CharSet ALL =
        CharSet.matching(
            0x20000, c -> Character.toUpperCase(c) != c || Character.toLowerCase(c) != c);
    static final Map<Integer, CharSet> BY_FOLD = groupBy(CharClasses::fold);
    static final Map<Integer, CharSet> BY_LOWER = groupBy(Character::toLowerCase);

    private static Map<Integer, CharSet> groupBy(IntUnaryOperator key) {
      Map<Integer, CharSet> groups = new HashMap<>();
      ALL.codePoints().forEach(c -> groups.merge(key.applyAsInt(c), CharSet.of(c), CharSet::union));
      return groups;
    }
  }
}
