package dev.aqlc.regex;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a regex's shape says about its matches. Assertions are taken to hold, so these are bounds.
 */
public final class Shapes {
  private static final long MAX_SIZE = 1L << 31;

  /** Allows for the copies that an automaton needs to tell an empty turn from one that has read. */
  private static final int COPIES_OF_NULLABLE_BODY = 3;

  private Shapes() {}

  /** Whether it may match the empty string. */
  public static boolean nullable(Regex regex) {
    return switch (regex.kind()) {
      case CHARS -> false;
      case ASSERTION -> true;
      case CONCAT, CAPTURE -> !hasChild(regex, /* nullable= */ false);
      case ALTERNATION -> hasChild(regex, /* nullable= */ true);
      case REPEAT -> ((Regex.Repeat) regex).min() == 0 || nullable(((Regex.Repeat) regex).body());
    };
  }

  private static boolean hasChild(Regex regex, boolean nullable) {
    for (Regex child : regex.children()) {
      if (nullable(child) == nullable) {
        return true;
      }
    }
    return false;
  }

  /** The most code points in a match, or {@link Regex#UNBOUNDED}. */
  public static int maxLength(Regex regex) {
    long sum = 0;
    long longest = 0;
    for (Regex child : regex.children()) {
      int length = maxLength(child);
      sum += length;
      longest = Math.max(longest, length);
    }
    long length =
        switch (regex.kind()) {
          case CHARS -> 1;
          case ASSERTION -> 0;
          case CONCAT, CAPTURE -> sum;
          case ALTERNATION -> longest;
          case REPEAT -> sum * ((Regex.Repeat) regex).max();
        };
    return (int) Math.min(length, Regex.UNBOUNDED);
  }

  /** The characters that a match may hold: the paper's getChars. */
  public static CharSet characters(Regex regex) {
    return regex.find(Regex.Chars.class).stream()
        .map(Regex.Chars::set)
        .distinct()
        .reduce(CharSet.NONE, CharSet::union);
  }

  /** The characters that a match may begin with or, if not {@code first}, end with. */
  public static CharSet edge(Regex regex, boolean first) {
    return switch (regex.kind()) {
      case CHARS -> ((Regex.Chars) regex).set();
      case ASSERTION -> CharSet.NONE;
      case CONCAT -> edgeOfParts(regex.children(), first);
      case ALTERNATION, REPEAT, CAPTURE -> {
        CharSet set = CharSet.NONE;
        for (Regex child : regex.children()) {
          set = set.union(edge(child, first));
        }
        yield set;
      }
    };
  }

  private static CharSet edgeOfParts(List<Regex> parts, boolean first) {
    CharSet set = CharSet.NONE;
    for (int i = 0; i < parts.size(); i++) {
      Regex part = parts.get(first ? i : parts.size() - 1 - i);
      set = set.union(edge(part, first));
      if (!nullable(part)) {
        break;
      }
    }
    return set;
  }

  /**
   * The set, if the regex matches single characters and nothing else (a unigram); otherwise null.
   */
  public static @Nullable CharSet unigram(Regex regex) {
    boolean single =
        !nullable(regex) && maxLength(regex) == 1 && regex.find(Regex.Assertion.class).isEmpty();
    return single ? characters(regex) : null;
  }

  /** The top-level concatenation, with plain groups dissolved. */
  public static List<Regex> sequence(Regex regex) {
    return regex instanceof Regex.Concat concat
        ? concat.parts().stream().flatMap(part -> sequence(part).stream()).toList()
        : List.of(regex);
  }

  /** Adds every set that the regex tests, those inside its assertions too. */
  public static void collectSets(Regex regex, Set<CharSet> sets) {
    List<Regex> inside =
        switch (regex.kind()) {
          case CHARS -> {
            sets.add(((Regex.Chars) regex).set());
            yield List.of();
          }
          case ASSERTION -> lookBodies((Regex.Assertion) regex);
          case CONCAT, ALTERNATION, REPEAT, CAPTURE -> regex.children();
        };
    inside.forEach(child -> collectSets(child, sets));
  }

  private static List<Regex> lookBodies(Regex.Assertion assertion) {
    return assertion.condition().looks().stream().map(Condition.Look::body).toList();
  }

  /** About how many automaton nodes it needs; capped at 2^31. */
  public static long unrolledSize(Regex regex) {
    long children = 0;
    for (Regex child : regex.children()) {
      children += unrolledSize(child);
    }
    long size =
        switch (regex.kind()) {
          case CONCAT -> children;
          case CHARS, ALTERNATION, CAPTURE -> 1 + children;
          case REPEAT -> 1 + sizeOfTurns((Regex.Repeat) regex, children);
          case ASSERTION ->
              1
                  + lookBodies((Regex.Assertion) regex).stream()
                      .mapToLong(Shapes::unrolledSize)
                      .max()
                      .orElse(0);
        };
    return Math.min(size, MAX_SIZE);
  }

  private static long sizeOfTurns(Regex.Repeat repeat, long body) {
    long turns = repeat.max() == Regex.UNBOUNDED ? repeat.min() + 1L : repeat.max();
    long copies = repeat.max() > 1 && nullable(repeat.body()) ? COPIES_OF_NULLABLE_BODY : 1;
    return Math.min(Math.max(1, body) * turns, MAX_SIZE) * copies;
  }

  /** Whether it leaves no choice: it has no alternation, and only exact counts. */
  public static boolean isFixed(Regex regex) {
    return regex.find(Regex.Alternation.class).isEmpty()
        && regex.find(Regex.Repeat.class).stream().allMatch(r -> r.min() == r.max());
  }
}
