package dev.aqlc.nfa;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.regex.CharSet;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The classes of characters that a program can tell apart, as letters numbered from the most
 * readable. The letter after the last is the end of the text.
 *
 * <p>The sets {@code [a-z]} and {@code [a-f0-9]} give four letters: a-f, g-z, 0-9 and the rest.
 * Each set is a union of letters, so one <em>sample</em> of a letter answers for all its members.
 *
 * <p>Offsets, distances and tokens count UTF-16 units. Where that can matter, the alphabet splits
 * pairs: a supplementary character is its class's <em>lead</em> letter and then the one
 * <em>trail</em> letter.
 */
public final class Alphabet {
  private static final String BY_READABILITY =
      "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
          + " .,:;-_/#!?=+*()<>[]{}@&%$|~^'`\"\\\n"
          + "\t\r"
          + "\u00E9\u00C9\u00A7\u0301";

  private final List<CharSet> classes;
  private final int[] samples;
  private final boolean splitsPairs;

  /** Every code point where some set begins or ends. Interval i runs from bound i to the next. */
  private final int[] bounds;

  private final int[] letterOfInterval;

  public Alphabet(Collection<CharSet> distinguished, boolean splitsPairs) {
    this.splitsPairs = splitsPairs;
    Set<CharSet> sets = new HashSet<>(distinguished);
    sets.add(CharSet.SURROGATES);
    sets.add(splitsPairs ? CharSet.BMP : CharSet.ALL);
    IntStream.Builder cuts = IntStream.builder().add(0).add(CharSet.LIMIT);
    sets.forEach(
        set ->
            IntStream.range(0, set.rangeCount())
                .forEach(r -> cuts.add(set.first(r)).add(set.last(r) + 1)));
    bounds = cuts.build().sorted().distinct().toArray();
    int[] classOf = refine(sets);
    Map<Integer, IntStream.Builder> members = new HashMap<>();
    for (int i = 0; i < classOf.length; i++) {
      members
          .computeIfAbsent(classOf[i], key -> IntStream.builder())
          .add(bounds[i])
          .add(bounds[i + 1]);
    }
    List<CharSet> found =
        members.values().stream()
            .map(CharSet::ofBounds)
            .filter(set -> !set.contains(Character.MIN_SURROGATE))
            .toList();
    Map<Integer, CharSet> ranked = new TreeMap<>();
    found.forEach(set -> ranked.put(rank(mostReadable(set)), set));
    classes = new ArrayList<>(ranked.values());
    if (splitsPairs) {
      classes.addAll(List.of(CharSet.SURROGATES, CharSet.SURROGATES));
    }
    samples = classes.stream().mapToInt(Alphabet::mostReadable).toArray();
    Map<Integer, Integer> letterOfClass = new HashMap<>();
    for (int letter = 0; letter < samples.length; letter++) {
      letterOfClass.put(classOf[interval(samples[letter])], letter);
    }
    letterOfInterval =
        Arrays.stream(classOf).map(id -> letterOfClass.getOrDefault(id, -1)).toArray();
  }

  /** Gives two intervals the same number if no set tells them apart. */
  private int[] refine(Set<CharSet> sets) {
    int[] classOf = new int[bounds.length - 1];
    int count = 1;
    for (CharSet set : sets) {
      LongIntMap renamed = new LongIntMap();
      for (int r = 0; r < set.rangeCount(); r++) {
        for (int i = interval(set.first(r)); bounds[i] <= set.last(r); i++) {
          if (renamed.get(classOf[i]) == LongIntMap.ABSENT) {
            renamed.put(classOf[i], count++);
          }
          classOf[i] = renamed.get(classOf[i]);
        }
      }
    }
    return classOf;
  }

  private int interval(int codePoint) {
    int found = Arrays.binarySearch(bounds, codePoint);
    return found >= 0 ? found : -found - 2; // The bound before the insertion point.
  }

  /** Lower reads better: the listed characters, then other visible ones, then the rest. */
  private static int rank(int codePoint) {
    int place = BY_READABILITY.indexOf(codePoint);
    return place >= 0 ? place : codePoint + (Texts.isVisible(codePoint) ? 1 : 2) * CharSet.LIMIT;
  }

  /** The member of a non-empty set that reads best in an example. */
  public static int mostReadable(CharSet set) {
    for (int i = 0; i < BY_READABILITY.length(); i++) {
      if (set.contains(BY_READABILITY.charAt(i))) {
        return BY_READABILITY.charAt(i);
      }
    }
    for (int r = 0; r < set.rangeCount(); r++) {
      for (int c = set.first(r); c <= Math.min(set.last(r), set.first(r) + 200); c++) {
        if (Texts.isVisible(c)) {
          return c;
        }
      }
    }
    return set.first(0);
  }

  /** The number of letters, which is also the letter for the end of the text. */
  public int end() {
    return samples.length;
  }

  public boolean splitsPairs() {
    return splitsPairs;
  }

  /** The second half of a pair. A match that starts on it reads it as a lone surrogate. */
  public int trail() {
    return splitsPairs ? samples.length - 2 : -1;
  }

  /**
   * A surrogate without its partner, such as the half that a span cuts off. No document holds one.
   */
  public int lone() {
    return splitsPairs ? samples.length - 1 : -1;
  }

  public boolean isLead(int letter) {
    return splitsPairs && letter < samples.length && samples[letter] > 0xFFFF;
  }

  /** The letter of a code point; -1 for a surrogate if pairs are not split. */
  public int letterOf(int codePoint) {
    return letterOfInterval[interval(codePoint)];
  }

  public int sample(int letter) {
    return samples[letter];
  }

  public CharSet members(int letter) {
    return classes.get(letter);
  }

  /** How many of the first letters have a printable ASCII character, a tab or a line end. */
  public int plainLetters() {
    return (int)
        Arrays.stream(samples).takeWhile(c -> c < 0x80 && BY_READABILITY.indexOf(c) >= 0).count();
  }

  /** For each letter and the end, whether it is in a set that the alphabet was made from. */
  public boolean[] lettersIn(CharSet set) {
    boolean[] letters = new boolean[samples.length + 1];
    for (int letter = 0; letter < samples.length; letter++) {
      letters[letter] = set.contains(samples[letter]);
    }
    return letters;
  }

  public int[] spell(String text) {
    return text.codePoints()
        .flatMap(
            c ->
                splitsPairs && c > 0xFFFF
                    ? IntStream.of(letterOf(c), trail())
                    : IntStream.of(letterOf(c)))
        .toArray();
  }

  /** A text with these letters. */
  public String sampleText(int[] letters) {
    StringBuilder text = new StringBuilder();
    Arrays.stream(letters)
        .filter(letter -> letter != trail())
        .forEach(letter -> text.appendCodePoint(samples[letter]));
    return text.toString();
  }
}
