package dev.aqlc.engine.match;

import dev.aqlc.regex.CharSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds {@link Factors} by looking at a few characters only.
 *
 * <p>A row of 15 classes covers one of any two places that are 15 apart. So it is enough to look at
 * every 15th character, or at every 14th pair. Each character has a word of bits, one for each
 * place of each row where it can stand:
 *
 * <pre>
 * row     h o l m e s        text   ... x l m x ...
 * l       0 0 1 0 0 0        the pair "lm" can stand at place 2, so the characters on both sides
 * m       0 0 0 1 0 0        are tried too; "x" leaves no bit
 * </pre>
 *
 * <p>Right because the bit of a row that is really there survives every step. Characters beyond
 * ASCII share their words, and surplus rows share their bits, which can only add hits.
 */
final class Sampler {
  /**
   * After so many failed tries it reports a hit all the same, so that {@link Regions} can count the
   * cost.
   */
  private static final int MAX_MISSES = 16;

  private static final int MAX_GRAM = 3;
  private static final int WORDS = 256;

  private final long[] words = new long[WORDS];
  private final int length;

  /** How many characters in a row it looks at. */
  private final int gram;

  /** The bit of the first place of each row, and those of the places where a gram can begin. */
  private final long firsts;

  private final long beginnings;

  /** The failed tries of the last search. */
  private int misses;

  private record Shape(List<List<CharSet>> rows, int gram, double cost) {}

  Sampler(List<List<CharSet>> factors) {
    Shape shape = shape(factors);
    length = shape.rows.get(0).size();
    gram = shape.gram;
    long first = 0;
    for (int r = 0; r < shape.rows.size(); r++) {
      first |= 1L << (r * length);
      for (int place = 0; place < length; place++) {
        CharSet set = shape.rows.get(r).get(place);
        for (int range = 0; range < set.rangeCount(); range++) {
          for (int c = set.first(range);
              c <= Math.min(set.last(range), set.first(range) + WORDS);
              c++) {
            words[index(c)] |= 1L << (r * length + place);
          }
        }
      }
    }
    firsts = first;
    beginnings = first * ((1L << (length - gram + 1)) - 1);
  }

  /** ASCII has a word for each character, and all else shares the upper half. */
  private static int index(int c) {
    return Math.min(c, 0x80 | (c & 0x7F)) & 0xFF;
  }

  /** A guess at the nanoseconds for each character of ordinary text. */
  static double cost(List<List<CharSet>> factors) {
    return shape(factors).cost;
  }

  private static Shape shape(List<List<CharSet>> factors) {
    int shortest = factors.stream().mapToInt(List::size).min().orElse(0);
    Shape best = new Shape(List.of(), 0, Double.MAX_VALUE);
    for (int length :
        shortest > 8 && factors.size() * shortest > Long.SIZE
            ? List.of(shortest, 8)
            : List.of(shortest)) {
      List<List<CharSet>> cut =
          factors.stream().map(row -> row.subList(0, length)).distinct().toList();
      int count = length == 0 ? 0 : Math.min(cut.size(), Long.SIZE / length);
      List<List<CharSet>> rows =
          IntStream.range(0, count)
              .mapToObj(
                  r ->
                      Factors.union(
                          cut.subList(r * cut.size() / count, (r + 1) * cut.size() / count)))
              .toList();
      List<double[]> odds =
          rows.stream().map(row -> row.stream().mapToDouble(Sampler::frequency).toArray()).toList();
      for (int gram = 1; gram <= Math.min(MAX_GRAM, length); gram++) {
        double cost =
            (0.5 + 0.35 * gram + 12 * Math.min(1, odds(odds, gram))) / (length - gram + 1)
                + 30 * odds(odds, length);
        best = cost < best.cost ? new Shape(rows, gram, cost) : best;
      }
    }
    return best;
  }

  /**
   * How likely so many characters of a text are to fit somewhere. Neighbours are alike, so each
   * counts for less after the first.
   */
  private static double odds(List<double[]> rows, int gram) {
    double sum = 0;
    for (double[] row : rows) {
      for (int place = 0; place + gram <= row.length; place++) {
        double product = row[place];
        for (int i = 1; i < gram; i++) {
          product *= Math.min(0.9, 2 * row[place + i]);
        }
        sum +=
            place > 0 && row[place] == row[place - 1] && row[place + gram - 1] == row[place]
                ? 0
                : product;
      }
    }
    return sum;
  }

  private static double frequency(CharSet set) {
    double sum = 0;
    for (int range = 0; range < set.rangeCount() && sum < 1; range++) {
      for (int c = set.first(range); c <= set.last(range) && sum < 1; c++) {
        sum +=
            c >= '0' && c <= '9'
                ? 0.005
                : c < 0x80 ? Required.frequency(c) : c < 0x100 || c > 0x2000 ? 0.002 : 0.02;
      }
    }
    return Math.min(1, sum);
  }

  Hits in(Subject subject) {
    return new Hits() {
      @Override
      public int next(int from) {
        return firstIn(subject.text, from, subject.to);
      }

      @Override
      public int misses() {
        return misses;
      }
    };
  }

  private int firstIn(String text, int from, int to) {
    int stride = length - gram + 1;
    int last = to - gram;
    misses = 0;
    for (int at = skip(text, from + stride - 1, last, stride);
        at <= last;
        at = skip(text, at + stride, last, stride)) {
      long places = fitting(text, at, from, to);
      if (places != 0) {
        return at - furthest(places);
      }
      if (++misses == MAX_MISSES) {
        return at;
      }
    }
    return Hits.NONE;
  }

  private int skip(String text, int from, int last, int stride) {
    long[] table = words;
    long wanted = beginnings;
    int at = from;
    if (gram == 1) {
      while (at <= last && table[index(text.charAt(at))] == 0) {
        at += stride;
      }
    } else if (gram == 2) {
      while (at <= last
          && (table[index(text.charAt(at))] & table[index(text.charAt(at + 1))] >>> 1 & wanted)
              == 0) {
        at += stride;
      }
    } else {
      while (at <= last
          && (table[index(text.charAt(at))]
                  & table[index(text.charAt(at + 1))] >>> 1
                  & table[index(text.charAt(at + 2))] >>> 2
                  & wanted)
              == 0) {
        at += stride;
      }
    }
    return at;
  }

  /** The places that the character at a position can have in a row that is really there. */
  private long fitting(String text, int at, int from, int to) {
    long places = words[index(text.charAt(at))] & beginnings;
    // `edge` has the places that lie fewer than k from the end of their row, or from its beginning.
    long edge = firsts << (length - 1);
    for (int k = 1; (places & ~edge) != 0; edge |= firsts << (length - ++k)) {
      places &= (at + k < to ? words[index(text.charAt(at + k))] >>> k : 0) | edge;
    }
    edge = firsts;
    for (int k = 1; (places & ~edge) != 0; edge |= firsts << k++) {
      places &= (at - k >= from ? words[index(text.charAt(at - k))] << k : 0) | edge;
    }
    return places;
  }

  /** The greatest of some places, each counted in its own row. */
  private int furthest(long places) {
    int place = length - 1;
    while ((places & firsts << place) == 0) {
      place--;
    }
    return place;
  }
}
