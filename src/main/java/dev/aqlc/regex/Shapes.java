package dev.aqlc.regex;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a regex's shape says about its matches. Assertions are taken to hold, so these are bounds.
 */
public final class Shapes {
  private Shapes() {}

  /** Whether it may match the empty string. */
  public static boolean nullable(Regex regex) {
    if (regex instanceof Regex.Chars) {
      return false;
    }
    if (regex instanceof Regex.Repeat repeat && repeat.min() == 0) {
      return true;
    }
    boolean any = regex instanceof Regex.Alternation;
    for (Regex child : regex.children()) {
      if (nullable(child) == any) {
        return any;
      }
    }
    return !any;
  }

  /** The most code points in a match, or {@link Regex#UNBOUNDED}. */
  public static int maxLength(Regex regex) {
    long length = regex instanceof Regex.Chars ? 1 : 0;
    for (Regex child : regex.children()) {
      length =
          regex instanceof Regex.Alternation
              ? Math.max(length, maxLength(child))
              : length + maxLength(child);
    }
    return (int)
        Math.min(
            regex instanceof Regex.Repeat repeat ? length * repeat.max() : length, Regex.UNBOUNDED);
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
    CharSet set = regex instanceof Regex.Chars chars ? chars.set() : CharSet.NONE;
    List<Regex> children = regex.children();
    for (int i = 0; i < children.size(); i++) {
      Regex child = children.get(first ? i : children.size() - 1 - i);
      set = set.union(edge(child, first));
      if (regex instanceof Regex.Concat && !nullable(child)) {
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
    if (regex instanceof Regex.Chars chars) {
      sets.add(chars.set());
    } else if (regex instanceof Regex.Assertion assertion) {
      assertion.condition().looks().forEach(look -> collectSets(look.body(), sets));
    }
    regex.children().forEach(child -> collectSets(child, sets));
  }

  /** About how many automaton nodes it needs; capped at 2^31. */
  public static long unrolledSize(Regex regex) {
    long size = regex instanceof Regex.Concat ? 0 : 1;
    if (regex instanceof Regex.Assertion assertion) {
      size +=
          assertion.condition().looks().stream()
              .mapToLong(look -> unrolledSize(look.body()))
              .max()
              .orElse(0);
    }
    for (Regex child : regex.children()) {
      size += unrolledSize(child);
    }
    if (regex instanceof Regex.Repeat repeat) {
      long turns = repeat.max() == Regex.UNBOUNDED ? repeat.min() + 1L : repeat.max();
      size =
          Math.min(Math.max(1, size - 1) * turns, 1L << 31)
                  * (repeat.max() > 1 && nullable(repeat.body()) ? 3 : 1)
              + 1;
    }
    return Math.min(size, 1L << 31);
  }
}
