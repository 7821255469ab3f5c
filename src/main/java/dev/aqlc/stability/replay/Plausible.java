package dev.aqlc.stability.replay;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes up texts that look like real ones, for people to read and for judging what a repair loses.
 */
public final class Plausible {
  private static final int SAMPLES = 32;
  private static final String DIGITS = "4172903856";
  private static final String LOWER = "marintelosudekavipongabeficuhowyzaxjq";
  private static final String UPPER = LOWER.toUpperCase(Locale.ROOT);

  /** Numbers for runs of digits, by their length. They can pass for parts of a date. */
  private static final Map<Integer, List<String>> NUMBERS =
      Map.of(
          1,
          List.of("3", "7", "5"),
          2,
          List.of("11", "04", "12", "08"),
          4,
          List.of("2019", "1987", "2024"),
          8,
          List.of("20190412", "19870311"));

  /** A class of more characters than this is one of "anything but". */
  private static final int LISTED = 200;

  private final Random random;
  private final int style;
  private final StringBuilder text = new StringBuilder();
  private final List<Regex> ahead = new ArrayList<>();

  private Plausible(int style) {
    this.style = style;
    random = new Random(style * 0x9E3779B9L);
  }

  /**
   * Texts that the regex is likely to match. Together they use its branches, counts and
   * punctuation.
   */
  public static List<String> texts(Regex regex) {
    return IntStream.range(0, SAMPLES)
        .mapToObj(style -> new Plausible(style).whole(regex))
        .distinct()
        .toList();
  }

  private String whole(Regex regex) {
    write(regex, false);
    List.copyOf(ahead).forEach(body -> write(body, false));
    return text.toString();
  }

  /** {@code inside} says that this is a middle turn of a repeat, where punctuation is usual. */
  private void write(Regex regex, boolean inside) {
    if (regex instanceof Regex.Chars chars) {
      ahead.clear();
      character(chars.set().minus(CharSet.SURROGATES), inside);
    } else if (regex instanceof Regex.Alternation choice) {
      write(choice.branches().get(random.nextInt(choice.branches().size())), inside);
    } else if (regex instanceof Regex.Repeat repeat) {
      int turns = turns(repeat);
      for (int turn = 0; turn < turns && (turn < repeat.min() || text.length() < 500); turn++) {
        write(repeat.body(), turn == turns / 2 && turns > 2);
      }
    } else if (regex instanceof Regex.Assertion assertion
        && assertion.condition() instanceof Condition.Look look) {
      if (look.ahead()) {
        ahead.add(look.body());
      } else if (text.isEmpty()) {
        write(look.body(), false);
      }
    } else {
      regex.children().forEach(child -> write(child, inside));
    }
  }

  private int turns(Regex.Repeat repeat) {
    int usual =
        repeat.body() instanceof Regex.Chars chars && chars.set().intersects(CharClasses.WORD)
            ? 5
            : 1;
    int wanted =
        switch (style % 4) {
          case 0 -> usual;
          case 1 -> repeat.max() == 1 ? 0 : 1;
          case 2 -> repeat.max() <= 16 ? repeat.max() : usual + 2;
          default -> repeat.min() + random.nextInt(3);
        };
    return Math.max(repeat.min(), Math.min(repeat.max(), wanted));
  }

  private void character(CharSet set, boolean inside) {
    int[] marks =
        set.intersect(set.size() > LISTED ? CharSet.of(" .,-") : CharSet.range(' ', '~'))
            .codePoints()
            .filter(c -> !Character.isLetterOrDigit(c))
            .toArray();
    String preferred =
        List.of(LOWER + DIGITS + UPPER, DIGITS + UPPER + LOWER, UPPER + LOWER + DIGITS)
            .get(style % 3);
    int first = preferred.chars().filter(set::contains).findFirst().orElse(-1);
    if (marks.length > 0 && (first < 0 || (inside && style >= SAMPLES / 2))) {
      text.appendCodePoint(marks[random.nextInt(marks.length)]);
    } else if (!set.isEmpty()) {
      text.appendCodePoint(
          alike(first < 0 ? Alphabet.mostReadable(set) : first, set, text.length()));
    }
  }

  /** A member of a set that is of the same sort as a character, and varies with the place. */
  private static int alike(int c, CharSet set, int place) {
    String stream =
        Stream.of(DIGITS, LOWER, UPPER).filter(each -> each.indexOf(c) >= 0).findFirst().orElse("");
    return IntStream.range(0, stream.length())
        .map(i -> stream.charAt((place + i) % stream.length()))
        .filter(set::contains)
        .findFirst()
        .orElse(c);
  }

  /**
   * An edit in the same letters of an alphabet, with the filler of a search made to look like a
   * value: "00000-00-00" may become "31987-11-04".
   */
  public static Witness dressed(Witness edit, Alphabet alphabet) {
    String document = edit.document();
    return new Witness(
        edit.column(),
        dressed(document.substring(0, edit.begin()), alphabet, 2)
            + dressed(edit.oldValue(), alphabet, 0)
            + dressed(document.substring(edit.end()), alphabet, 4),
        edit.begin(),
        edit.end(),
        dressed(edit.replacement(), alphabet, 7));
  }

  /** An edit whose zeros are other digits, wherever it still passes a test with them. */
  public static Witness withoutZeros(Witness edit, Predicate<Witness> stands) {
    Witness best = edit;
    int length = edit.document().length();
    for (int at = 0; at < length + edit.replacement().length(); at++) {
      String both = best.document() + best.replacement();
      for (int i = 0; i < 4 && both.charAt(at) == '0'; i++) {
        String changed =
            both.substring(0, at) + "1927".charAt((at + i) % 4) + both.substring(at + 1);
        Witness other =
            new Witness(
                edit.column(),
                changed.substring(0, length),
                edit.begin(),
                edit.end(),
                changed.substring(length));
        if (stands.test(other)) {
          best = other;
          break;
        }
      }
    }
    return best;
  }

  private static String dressed(String text, Alphabet alphabet, int variety) {
    char[] units = text.toCharArray();
    String number = "";
    int begin = 0;
    for (int i = 0, runs = 0; i < units.length; i++) {
      char c = text.charAt(i);
      if (isDigit(text, i) && !isDigit(text, i - 1)) {
        begin = i;
        int end = i;
        while (isDigit(text, end)) {
          end++;
        }
        List<String> numbers = NUMBERS.getOrDefault(end - begin, List.of(""));
        number = numbers.get((variety + runs++) % numbers.size());
      }
      if (c < 0x80 && alphabet.sample(alphabet.letterOf(c)) == c) {
        CharSet members = alphabet.members(alphabet.letterOf(c));
        boolean fits =
            isDigit(text, i) && !number.isEmpty() && members.contains(number.charAt(i - begin));
        units[i] = fits ? number.charAt(i - begin) : (char) alike(c, members, i + 3 * variety);
      }
    }
    return new String(units);
  }

  private static boolean isDigit(String text, int at) {
    return at >= 0 && at < text.length() && CharClasses.DIGIT.contains(text.charAt(at));
  }
}
