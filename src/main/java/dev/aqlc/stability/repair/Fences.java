package dev.aqlc.stability.repair;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Fix;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.RegexSpelling;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.stream.Stream;

/**
 * The lookarounds that could keep the text beside a part of a regex from joining it. For {@code
 * \d+\.\d+}, those on the right are {@code (?!\d)}, {@code (?!\.?\d)}, and so on. Each side is
 * listed from the weakest, and begins with no fence at all.
 */
record Fences(
    SourceRange place, boolean isBare, String subject, List<String> left, List<String> right) {
  private static final CharSet PRINTABLE = CharSet.range(' ', '~');
  private static final CharSet LETTERS_AND_DIGITS = CharClasses.WORD.minus(CharSet.of('_'));

  private static final CharSet HEXADECIMAL = CharClasses.DIGIT.union(CharSet.of("abcdefABCDEF"));

  /** What ordinary text puts directly before a value, and directly after one. */
  private static final CharSet OPENERS = CharSet.of(" ([{<>\"'`=:,;");

  private static final CharSet CLOSERS = CharSet.of(" )]}<>\"'`.,:;!?");
  private static final int MAX_LENGTH = 70;

  /** So few, like the "e" of an exponent, do not make letters a part of values. */
  private static final int FEW_LETTERS = 4;

  /** Around a regex, or a group of it, that is written at a place. */
  static Fences around(Regex part, SourceRange place, String subject) {
    CharSet all = Shapes.characters(part);
    CharSet own = all.intersect(CharClasses.lettersAndDigits());
    CharSet core = own.isEmpty() || own.rangeCount() > 8 ? LETTERS_AND_DIGITS : usual(own);
    // A class of "anything but" says nothing of what joins the parts of a value.
    CharSet joints =
        part.find(Regex.Chars.class).stream()
            .map(Regex.Chars::set)
            .filter(set -> !set.contains(Character.MAX_CODE_POINT))
            .reduce(CharSet.NONE, CharSet::union)
            .intersect(PRINTABLE.union(CharClasses.SPACE))
            .minus(LETTERS_AND_DIGITS);
    boolean isVerbose = place.source().text().matches("(?s).*\\(\\?[a-zA-Z]*x.*");
    return new Fences(
        place,
        isOpen(place.text()),
        subject,
        side(true, core, joints, Shapes.edge(part, true), isVerbose),
        side(false, core, joints, Shapes.edge(part, false), isVerbose));
  }

  /** The class that a person would write for some letters and digits. */
  private static CharSet usual(CharSet own) {
    if (own.minus(CharClasses.DIGIT).size() <= FEW_LETTERS) {
      return own.union(CharClasses.DIGIT);
    }
    return Stream.of(HEXADECIMAL, CharClasses.DIGIT.union(CharClasses.UPPER), LETTERS_AND_DIGITS)
        .filter(set -> own.intersect(PRINTABLE).minus(set).isEmpty())
        .findFirst()
        .orElseThrow()
        .union(own);
  }

  /** Whether a text has a {@code |} outside all its parentheses and classes. */
  private static boolean isOpen(String regex) {
    String plain = regex.replaceAll("(?s)\\\\.", "x").replaceAll("\\[[^]]*]", "x");
    int depth = 0;
    for (int i = 0; i < plain.length(); i++) {
      depth += plain.charAt(i) == '(' ? 1 : plain.charAt(i) == ')' ? -1 : 0;
      if (depth == 0 && plain.charAt(i) == '|') {
        return true;
      }
    }
    return false;
  }

  private static List<String> side(
      boolean left, CharSet core, CharSet joints, CharSet edge, boolean isVerbose) {
    CharSet unusual = joints.minus(left ? OPENERS : CLOSERS).minus(CharClasses.SPACE);
    CharSet tight = joints.minus(CharClasses.SPACE).minus(left ? CharSet.of("=:") : CharSet.NONE);
    CharSet wide = core.union(CharClasses.WORD).union(unusual);
    // A space joins only numbers: between letters, it is ordinary text.
    String spaced =
        joints.contains(' ') ? beyond(left, CharClasses.DIGIT, CharSet.of(' '), "") : "";
    return Stream.of(
            "",
            beside(left, core),
            beside(left, core.union(edge.intersect(joints).minus(CharClasses.SPACE))),
            beside(left, core.union(unusual)),
            beyond(left, core, tight, "?"),
            beyond(left, core, joints.minus(CharClasses.SPACE.minus(CharSet.of(' '))), "?"),
            beside(left, wide),
            beside(left, CharClasses.nonSpacingMarks()),
            beside(left, wide) + beyond(left, core, tight.minus(unusual), ""),
            beside(left, wide) + beyond(left, core, tight.minus(unusual), "") + spaced,
            beside(left, wide) + beyond(left, core, joints.minus(unusual), left ? "{1,2}" : "+"),
            beyond(
                left,
                core,
                joints.contains(' ') && core.equals(CharClasses.DIGIT)
                    ? tight.union(CharSet.of(' '))
                    : tight,
                "*"),
            beside(left, core.union(joints.minus(CharClasses.SPACE))),
            // For `\b`, letters of any script are part of a word.
            beside(
                    left,
                    wide.union(CharClasses.lettersAndDigits()).union(CharClasses.nonSpacingMarks()))
                + (left ? "" : beyond(false, core, tight, "+")))
        .filter(fence -> fence.length() <= MAX_LENGTH)
        .map(fence -> isVerbose ? fence.replace(" ", "\\ ").replace("#", "\\#") : fence)
        .distinct()
        .toList();
  }

  private static String beside(boolean left, CharSet set) {
    return (left ? "(?<!" : "(?!") + RegexSpelling.of(set) + ")";
  }

  /** Forbids a character of the core on the far side of some joints. */
  private static String beyond(boolean left, CharSet core, CharSet joints, String count) {
    if (joints.isEmpty()) {
      return "";
    }
    String gap = RegexSpelling.of(joints) + count;
    return left
        ? "(?<!" + RegexSpelling.of(core) + gap + ")"
        : "(?!" + gap + RegexSpelling.of(core) + ")";
  }

  /** At least one of the two has to be a fence. */
  Fix fix(String before, String after) {
    return new Fix(
        "fence the "
            + subject
            + " in with "
            + Stream.of(before, after)
                .filter(fence -> !fence.isEmpty())
                .map(fence -> "`" + fence + "`")
                .collect(joining(" and ")),
        Stream.of(
                new Fix.Replacement(place.atBegin(), before + (isBare ? "(?:" : "")),
                new Fix.Replacement(place.atEnd(), (isBare ? ")" : "") + after))
            .filter(replacement -> !replacement.text().isEmpty())
            .toList());
  }
}
