package dev.aqlc.engine.match;

import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import java.util.Arrays;
import java.util.List;

/**
 * Skips the text that cannot hold a match. It finds required literals with the JDK's vectorised
 * search, and grows each hit into a region. Regions are disjoint, and each match lies in one.
 */
final class Regions {
  /** Hits nearer than this are one region; the automaton is faster than a new search. */
  private static final int NEAR = 16;

  /** How far to read without searching once hits prove dense. */
  private static final int STRIDE = 16384;

  /** Takes the offsets of a region. */
  interface Visitor {
    void visit(int from, int to);
  }

  /**
   * A {@link Required.Reach} in UTF-16 units, which counts all that is not ASCII as one character.
   */
  private static final class Bound {
    final boolean[] allowed = new boolean[129];
    final long length;
    final boolean allowsAll;

    Bound(Required.Reach reach) {
      for (int c = 0; c < 128; c++) {
        allowed[c] = reach.set().contains(c);
      }
      allowed[128] = reach.set().intersects(CharSet.range(128, Character.MAX_CODE_POINT));
      length = reach.length() * (allowed[128] ? 2 : 1);
      allowsAll = reach.set().equals(CharSet.ALL);
    }

    /**
     * The furthest that a match can reach from {@code hit} towards {@code limit}, given that it
     * gets to {@code from}.
     */
    int extend(String text, int hit, int from, int limit) {
      int stop = (int) Math.min(limit, hit + length);
      int at = allowsAll ? stop : from;
      while (at < stop && allowed[Math.min(text.charAt(at), 128)]) {
        at++;
      }
      return at;
    }

    int extendBack(String text, int hit, int limit) {
      int stop = (int) Math.max(limit, hit - length);
      int at = allowsAll ? stop : hit;
      while (at > stop && allowed[Math.min(text.charAt(at - 1), 128)]) {
        at--;
      }
      return at;
    }
  }

  private final List<String> literals;
  private final Bound before;
  private final Bound after;

  Regions(Regex regex) {
    Required required = Required.of(regex.withoutCaptures());
    literals = required == null || required.frequency() > 0.06 ? List.of() : required.literals();
    before = new Bound(required == null ? Required.Reach.NOTHING : required.before());
    after = new Bound(required == null ? Required.Reach.NOTHING : required.after());
  }

  void forEach(Subject subject, Visitor visitor) {
    String text = subject.text;
    // The search cannot be told where to stop, so it would cost a short span the whole document.
    if (literals.isEmpty() || text.length() - subject.to > subject.to - subject.from) {
      visitor.visit(subject.from, subject.to);
      return;
    }
    int[] hits = new int[literals.size()];
    Arrays.fill(hits, -1);
    int from = -1;
    int to = subject.from;
    int credit = 0;
    for (int searched = subject.from, hit = next(text, hits, searched);
        hit < subject.to;
        hit = next(text, hits, searched)) {
      int begin = from >= 0 && hit <= to ? to : before.extendBack(text, hit, to);
      if (from < 0 || begin > to + NEAR) {
        if (from >= 0) {
          visitor.visit(from, to);
        }
        from = begin;
      }
      credit = Math.min(credit + Math.max(0, begin - to) - 2 * NEAR, STRIDE);
      int covered = credit < -32 * NEAR ? (int) Math.min(subject.to, (long) hit + STRIDE) : hit;
      credit = covered > hit ? 0 : credit;
      to = after.extend(text, covered, Math.max(to, covered), subject.to);
      searched = after.length >= Integer.MAX_VALUE ? Math.max(to, covered + 1) : covered + 1;
    }
    if (from >= 0) {
      visitor.visit(from, to);
    }
  }

  /** The first hit from a position on, or a position beyond every text. */
  private int next(String text, int[] hits, int from) {
    int first = Integer.MAX_VALUE;
    for (int i = 0; i < hits.length; i++) {
      if (hits[i] < from) {
        String literal = literals.get(i);
        hits[i] =
            (literal.length() == 1
                    ? text.indexOf(literal.charAt(0), from)
                    : text.indexOf(literal, from))
                & Integer.MAX_VALUE;
      }
      first = Math.min(first, hits[i]);
    }
    return first;
  }
}
