package dev.aqlc.testing;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Compiles a {@link Pattern} whose {@code \b} and {@code \B} mean on any JDK what they do in JDK
 * 17. From JDK 19 on, the JDK's own know only ASCII letters.
 *
 * <p>In JDK 17 a word character is a letter, a digit, {@code _}, or a combining mark that follows a
 * letter or digit. {@code (?U:\b)}, which no JDK has changed, differs in counting every mark. So
 * the boundary is that one, inverted at both ends of a run of marks that follows no letter or
 * digit.
 *
 * <p>The spelling has no {@code \p{L}}: one class that reaches beyond the BMP changes the positions
 * at which {@code find()} tries the whole regex. It is exact for texts that have no other
 * connector, joiner or mark than {@code _} and U+0300 to U+036F, and no number or symbol that is
 * alphabetic.
 */
public final class Jdk17Patterns {
  private static final String MARK = "[\\u0300-\\u036F]";
  private static final String END_OF_LOOSE_MARKS =
      "(?:(?<=M)(?!M)|(?<!M)(?=M))(?<!LM{0,32})"
          .replace("M", MARK)
          .replace("L", lettersAndDigits());
  private static final String BOUNDARY =
      "(?-i:(?U:\\b)(?!E)|(?U:\\B)(?=E))".replace("E", END_OF_LOOSE_MARKS);
  private static final Pattern PIECE =
      Pattern.compile("\\\\Q.*?\\\\E|\\\\.|\\(\\?U\\)|.", Pattern.DOTALL);

  private Jdk17Patterns() {}

  /** The regex may turn {@code U} on by {@code (?U)} only, and has no parenthesis in a class. */
  public static Pattern compile(String regex, int flags) {
    StringBuilder spelled = new StringBuilder();
    Deque<Boolean> enclosing = new ArrayDeque<>();
    boolean unicode = false;
    for (Matcher pieces = PIECE.matcher(regex); pieces.find(); ) {
      String piece = pieces.group();
      switch (piece) {
        case "(" -> enclosing.push(unicode);
        case ")" -> unicode = enclosing.pop();
        case "(?U)" -> unicode = true;
        case "\\b" -> piece = unicode ? piece : "(?=" + BOUNDARY + ")";
        case "\\B" -> piece = unicode ? piece : "(?!" + BOUNDARY + ")";
        default -> {}
      }
      spelled.append(piece);
    }
    return Pattern.compile(spelled.toString(), flags);
  }

  /** A class of the BMP's letters and digits. JDK 17 takes no other as the base of a mark. */
  private static String lettersAndDigits() {
    BitSet members = new BitSet();
    IntStream.range(0, 0x10000).filter(Character::isLetterOrDigit).forEach(members::set);
    StringBuilder ranges = new StringBuilder("[");
    for (int first = members.nextSetBit(0); first >= 0; ) {
      int end = members.nextClearBit(first);
      ranges.append(String.format("\\u%04x-\\u%04x", first, end - 1));
      first = members.nextSetBit(end);
    }
    return ranges + "]";
  }
}
