package dev.aqlc.engine.match;

import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Literals of which every match holds one, with bounds on what a match has around it.
 *
 * <p>{@code \d{1,3} kg} requires " kg". Before it come at most three digits, and from it on at most
 * three characters out of " kg".
 *
 * @param before the text of a match before the literal
 * @param after the text of a match from the literal's first character on
 */
record Required(List<String> literals, Required.Reach before, Required.Reach after) {
  private static final int MAX_LITERALS = 8;

  /** The largest class that is searched for member by member. */
  private static final int MAX_CLASS = 3;

  /** At most {@code length} code points, all from a set. */
  record Reach(CharSet set, long length) {
    static final Reach NOTHING = new Reach(CharSet.NONE, 0);

    static Reach of(Regex regex) {
      return new Reach(Shapes.characters(regex), Shapes.maxLength(regex));
    }

    Reach then(Reach other) {
      return new Reach(set.union(other.set), length + other.length);
    }

    Reach or(Reach other) {
      return new Reach(set.union(other.set), Math.max(length, other.length));
    }
  }

  /** The rarest literals of a regex without captures, or null if it has none. */
  static @Nullable Required of(Regex regex) {
    List<Regex> parts =
        Shapes.sequence(regex).stream().filter(part -> !(part instanceof Regex.Assertion)).toList();
    Required best = null;
    int bestAt = 0;
    for (int i = 0; i < parts.size(); ) {
      StringBuilder literal = new StringBuilder();
      int start = i;
      for (;
          i < parts.size() && parts.get(i) instanceof Regex.Chars chars && chars.set().size() == 1;
          i++) {
        literal.appendCodePoint(chars.set().first(0));
      }
      Required candidate =
          i > start
              ? new Required(List.of(literal.toString()), Reach.NOTHING, Reach.NOTHING)
              : inside(parts.get(i++));
      if (candidate != null && (best == null || candidate.frequency() < best.frequency())) {
        best = candidate;
        bestAt = start;
      }
    }
    if (best == null) {
      return null;
    }
    Reach before = Reach.of(new Regex.Concat(parts.subList(0, bestAt), regex.range()));
    return new Required(
        best.literals,
        before.then(best.before),
        Reach.of(new Regex.Concat(parts.subList(bestAt, parts.size()), regex.range())));
  }

  /** The literals of one part of a sequence. The caller works out what comes after them. */
  private static @Nullable Required inside(Regex part) {
    return switch (part.kind()) {
      case CHARS -> oneOf(((Regex.Chars) part).set());
      case CONCAT -> of(part);
      case ALTERNATION -> inEach(part.children());
      case REPEAT -> ((Regex.Repeat) part).min() > 0 ? of(((Regex.Repeat) part).body()) : null;
      case CAPTURE -> of(((Regex.Capture) part).body());
      case ASSERTION -> null;
    };
  }

  private static @Nullable Required oneOf(CharSet set) {
    return set.isEmpty() || set.size() > MAX_CLASS
        ? null
        : new Required(
            set.codePoints().mapToObj(Character::toString).toList(), Reach.NOTHING, Reach.NOTHING);
  }

  private static @Nullable Required inEach(List<Regex> branches) {
    Set<String> literals = new LinkedHashSet<>();
    Reach before = Reach.NOTHING;
    for (Regex branch : branches) {
      Required required = of(branch);
      if (required == null || literals.size() + required.literals.size() > MAX_LITERALS) {
        return null;
      }
      literals.addAll(required.literals);
      before = before.or(required.before);
    }
    return new Required(List.copyOf(literals), before, Reach.NOTHING);
  }

  /**
   * A rough guess at the occurrences for each character of ordinary text, with a charge for each
   * search.
   */
  double frequency() {
    return literals.stream()
        .mapToDouble(
            literal ->
                0.002
                    + literal
                            .chars()
                            .mapToDouble(Required::frequency)
                            .reduce(1, (a, b) -> a * Math.min(1, 3 * b))
                        / 3)
        .sum();
  }

  static double frequency(int c) {
    return c == ' '
        ? 0.14
        : "etaoinsr012".indexOf(c) >= 0
            ? 0.05
            : Character.isLowerCase(c) || Character.isDigit(c) || ".:-".indexOf(c) >= 0
                ? 0.02
                : c == '\n' || c == ',' || c == '/' ? 0.01 : 0.004;
  }
}
