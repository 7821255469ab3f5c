package dev.aqlc.engine.match;

import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Skips the text that cannot hold a match. It finds {@link Required} literals with the JDK's
 * vectorised search, or {@link Factors} with a {@link Sampler}, or either by a {@link
 * RareCharacter}, and grows each <em>hit</em> into a region.
 *
 * <p>With {@code \d{1,3} kg}, "weighs 82 kg today" has a hit at 9. It grows back over digits to 7,
 * and on for three characters to 12, so only 7..12 is read.
 *
 * <p>Right because every match holds a hit and stays within that hit's bounds. Regions that are
 * near each other are joined, so they are disjoint and each match lies in one.
 */
final class Regions {
  /** Hits nearer than this are one region; the automaton is faster than a new search. */
  private static final int NEAR = 16;

  /** How far to read without searching once hits prove dense. */
  private static final int STRIDE = 16384;

  /** What a search costs, in characters that the automaton could have read instead. */
  private static final int SEARCH_COST = 2 * NEAR;

  /** How much more the searches may cost than they have saved, before hits count as dense. */
  private static final int MAX_DEBT = 32 * NEAR;

  /** Literals that are expected more often than this for each character are not searched for. */
  private static final double MAX_FREQUENCY = 0.06;

  /**
   * In nanoseconds for each character: a search that needs no rival, and one that is not worth
   * making.
   */
  private static final double GOOD_COST = 0.1;

  private static final double MAX_COST = 1.5;

  /** The same for the JDK's search for a string. */
  private static final double STRING_COST = 0.12;

  /** The index that stands for every character beyond ASCII. */
  private static final int NOT_ASCII = 128;

  /** Takes the offsets of a region. */
  interface Visitor {
    void visit(int from, int to);
  }

  /**
   * A {@link Required.Reach} in UTF-16 units, which counts all that is not ASCII as one character.
   */
  private static final class Bound {
    final boolean[] allowed = new boolean[NOT_ASCII + 1];
    final long length;
    final boolean allowsAll;

    Bound(Required.Reach reach) {
      for (int c = 0; c < NOT_ASCII; c++) {
        allowed[c] = reach.set().contains(c);
      }
      allowed[NOT_ASCII] =
          reach.set().intersects(CharSet.range(NOT_ASCII, Character.MAX_CODE_POINT));
      length = reach.length() * (allowed[NOT_ASCII] ? 2 : 1);
      allowsAll = reach.set().equals(CharSet.ALL);
    }

    /**
     * The furthest that a match can reach from {@code hit} towards {@code limit}, given that it
     * gets to {@code from}.
     */
    int extend(String text, int hit, int from, int limit) {
      int stop = (int) Math.min(limit, hit + length);
      int at = allowsAll ? stop : from;
      while (at < stop && allowed[Math.min(text.charAt(at), NOT_ASCII)]) {
        at++;
      }
      return at;
    }

    int extendBack(String text, int hit, int limit) {
      int stop = (int) Math.max(limit, hit - length);
      int at = allowsAll ? stop : hit;
      while (at > stop && allowed[Math.min(text.charAt(at - 1), NOT_ASCII)]) {
        at--;
      }
      return at;
    }
  }

  /** For a regex that is tried at one place only. */
  static final Regions EVERYWHERE =
      new Regions(List.of(), List.of(), Required.Reach.NOTHING, Required.Reach.NOTHING);

  private final List<String> literals;
  private final @Nullable Sampler sampler;
  private final Bound before;
  private final Bound after;

  /** Of the {@link Factors}, if it searches for those. */
  private final List<List<CharSet>> rows;

  private @Nullable RareCharacter rare;

  /** Of the search that needs no sample, in nanoseconds for each character. */
  private final double cost;

  private Regions(
      List<String> literals,
      List<List<CharSet>> rows,
      Required.Reach before,
      Required.Reach after) {
    this.literals = literals;
    this.rows = rows;
    sampler = rows.isEmpty() ? null : new Sampler(rows);
    cost =
        rows.isEmpty()
            ? literals.stream()
                .mapToDouble(literal -> literal.length() == 1 ? 0 : STRING_COST)
                .sum()
            : Sampler.cost(rows);
    this.before = new Bound(before);
    this.after = new Bound(after);
  }

  /** With whichever search is likely to be the faster. */
  static Regions of(Regex regex) {
    Regex plain = regex.withoutCaptures();
    Required required = Required.of(plain);
    double literalCost =
        required == null || required.frequency() > MAX_FREQUENCY
            ? Double.MAX_VALUE
            : 0.04 * required.literals().size() + 25 * required.frequency();
    Factors factors = literalCost < GOOD_COST ? null : Factors.of(plain);
    if (factors != null && Sampler.cost(factors.rows()) < Math.min(literalCost, MAX_COST)) {
      return new Regions(List.of(), factors.rows(), factors.before(), factors.after());
    }
    return required == null || literalCost == Double.MAX_VALUE
        ? EVERYWHERE
        : new Regions(required.literals(), List.of(), required.before(), required.after());
  }

  boolean skipsNothing() {
    return literals.isEmpty() && sampler == null;
  }

  void forEach(Subject subject, Visitor visitor) {
    String text = subject.text;
    Hits hits = hits(subject);
    if (hits == null) {
      visitor.visit(subject.from, subject.to);
      return;
    }
    int from = -1;
    int to = subject.from;
    // The characters that searching has skipped, less what it has cost.
    int credit = 0;
    for (int searched = subject.from, hit = hits.next(searched);
        hit < subject.to;
        hit = hits.next(searched)) {
      int begin = from >= 0 && hit <= to ? to : before.extendBack(text, hit, to);
      if (from < 0 || begin > to + NEAR) {
        if (from >= 0) {
          visitor.visit(from, to);
        }
        from = begin;
      }
      credit =
          Math.min(credit + Math.max(0, begin - to) - SEARCH_COST - NEAR * hits.misses(), STRIDE);
      int covered = credit < -MAX_DEBT ? (int) Math.min(subject.to, (long) hit + STRIDE) : hit;
      credit = covered > hit ? 0 : credit;
      to = after.extend(text, covered, Math.max(to, covered), subject.to);
      // Without a bound on length, a later hit inside the region would stop where this one did.
      searched = after.length >= Integer.MAX_VALUE ? Math.max(to, covered + 1) : covered + 1;
    }
    if (from >= 0) {
      visitor.visit(from, to);
    }
  }

  private @Nullable Hits hits(Subject subject) {
    // The JDK's search cannot be told where to stop, so it would cost a short span the whole
    // document.
    boolean mayOverrun = subject.text.length() - subject.to <= subject.to - subject.from;
    Hits byCharacter =
        mayOverrun && cost > 0 && RareCharacter.isWorthSampling(subject)
            ? rare().in(subject, cost)
            : null;
    return byCharacter != null
        ? byCharacter
        : sampler != null
            ? sampler.in(subject)
            : mayOverrun && !literals.isEmpty() ? ofLiterals(subject.text) : null;
  }

  private RareCharacter rare() {
    if (rare == null) {
      List<List<CharSet>> all =
          rows.isEmpty()
              ? literals.stream()
                  .map(
                      literal ->
                          literal.chars().limit(Factors.MAX_LENGTH).mapToObj(CharSet::of).toList())
                  .toList()
              : rows;
      rare = new RareCharacter(Factors.union(all));
    }
    return rare;
  }

  private Hits ofLiterals(String text) {
    int[] hits = new int[literals.size()];
    Arrays.fill(hits, -1);
    return from -> {
      int first = Hits.NONE;
      for (int i = 0; i < hits.length; i++) {
        if (hits[i] < from) {
          String literal = literals.get(i);
          // Clearing the sign bit turns -1, for none, into the greatest int.
          hits[i] =
              (literal.length() == 1
                      ? text.indexOf(literal.charAt(0), from)
                      : text.indexOf(literal, from))
                  & Hits.NONE;
        }
        first = Math.min(first, hits[i]);
      }
      return first;
    };
  }
}
