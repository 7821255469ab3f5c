package dev.aqlc.source;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds the name that a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /** The candidate nearest to {@code word}, if one is near enough to be a slip. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String best = null;
    int least = Math.max(1, word.length() / 3) + 1;
    for (String candidate : new TreeSet<>(candidates)) {
      if (Math.abs(candidate.length() - word.length()) < least) {
        int distance = distance(word, candidate);
        if (distance < least && distance < Math.max(word.length(), 1)) {
          least = distance;
          best = candidate;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** A help line that offers the nearest candidate, or else lists the first few. */
  public static String suggest(String word, Collection<String> candidates, String plural) {
    if (candidates.isEmpty()) {
      return "there are no " + plural + " here";
    }
    return nearest(word, candidates)
        .map(name -> "did you mean `" + name + "`?")
        .orElseGet(
            () ->
                "the "
                    + plural
                    + " here are "
                    + Texts.names(candidates.stream().limit(12).toList())
                    + (candidates.size() > 12 ? ", ..." : ""));
  }

  /** Edit distance, ignoring case, with a swap of neighbours as one edit. */
  public static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[] older = new int[b.length() + 1];
    int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        row[j] =
            Math.min(
                Math.min(previous[j], row[j - 1]) + 1,
                previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = previous;
      previous = row;
    }
    return previous[b.length()];
  }
}
