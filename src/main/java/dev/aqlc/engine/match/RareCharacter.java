package dev.aqlc.engine.match;

import static java.util.stream.Collectors.joining;

import dev.aqlc.regex.CharSet;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a row of classes by the one of its places whose characters are rarest in the text at hand.
 * The JDK searches for one character with vector instructions, several times as fast as for a
 * string.
 *
 * <p>For "sherlock" in either case, a sample of English shows that to be the place of "k" and "K".
 * Each of those is a hit if the other places fit around it.
 */
final class RareCharacter {
  /** A shorter text is not worth sampling. */
  private static final int SHORTEST_TEXT = 1 << 15;

  private static final int SAMPLES = 1024;
  private static final int MAX_MEMBERS = 3;

  /** In nanoseconds: passing one character of the text, and stopping at one. */
  private static final double PASS_COST = 0.03;

  private static final double STOP_COST = 9;

  /**
   * Characters that agree in these bits share their counts and their places, which can only add
   * hits.
   */
  private static final int LOW_BITS = 0x3FF;

  /** For each place, its characters if they are few. */
  private final char[][] members;

  /** For each character, a bit for each place where it can stand. */
  private final int[] places = new int[LOW_BITS + 1];

  /** The row has at most {@link Factors#MAX_LENGTH} classes, all within the BMP. */
  RareCharacter(List<CharSet> row) {
    members = new char[row.size()][];
    for (int place = 0; place < members.length; place++) {
      CharSet set = row.get(place);
      members[place] =
          set.size() > MAX_MEMBERS
              ? new char[0]
              : set.codePoints().mapToObj(Character::toString).collect(joining()).toCharArray();
      for (int range = 0; range < set.rangeCount(); range++) {
        for (int c = set.first(range);
            c <= Math.min(set.last(range), set.first(range) + LOW_BITS);
            c++) {
          places[c & LOW_BITS] |= 1 << place;
        }
      }
    }
  }

  static boolean isWorthSampling(Subject subject) {
    return subject.to - subject.from >= SHORTEST_TEXT;
  }

  /** A search of one subject, if it is likely to cost less for each character than a rival. */
  @Nullable Hits in(Subject subject, double rivalCost) {
    short[] counts = new short[LOW_BITS + 1];
    int stride = (subject.to - subject.from) / SAMPLES;
    // Runs of eight share a line of the cache.
    for (int i = 0; i < SAMPLES; i++) {
      counts[subject.text.charAt(subject.from + (i & ~7) * stride + (i & 7)) & LOW_BITS]++;
    }
    int best = -1;
    double least = rivalCost;
    for (int place = 0; place < members.length; place++) {
      double cost = 0;
      for (char member : members[place]) {
        cost += PASS_COST + STOP_COST * counts[member & LOW_BITS] / SAMPLES;
      }
      if (cost > 0 && cost < least) {
        least = cost;
        best = place;
      }
    }
    return best < 0 ? null : new Search(subject, best);
  }

  private final class Search implements Hits {
    private final Subject subject;
    private final int place;

    /** For each member, where the next row that has it begins. */
    private final int[] found;

    Search(Subject subject, int place) {
      this.subject = subject;
      this.place = place;
      found = new int[members[place].length];
      Arrays.fill(found, -1);
    }

    @Override
    public int next(int from) {
      int first = NONE;
      for (int i = 0; i < found.length; i++) {
        found[i] = found[i] < from ? find(members[place][i], from) : found[i];
        first = Math.min(first, found[i]);
      }
      return first;
    }

    private int find(char member, int from) {
      String text = subject.text;
      int length = members.length;
      for (int begin = from; begin <= subject.to - length; begin++) {
        begin = text.indexOf(member, begin + place) - place;
        if (begin < from || begin > subject.to - length) {
          break;
        }
        int fitting = 0;
        while (fitting < length
            && (places[text.charAt(begin + fitting) & LOW_BITS] >> fitting & 1) != 0) {
          fitting++;
        }
        if (fitting == length) {
          return begin;
        }
      }
      return NONE;
    }
  }
}
