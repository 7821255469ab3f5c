package dev.aqlc.regex;

import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Spells out an atomic group with lookaheads, so that nothing else has to know of it.
 *
 * <p>{@code (?>x)} keeps only the first path through x. At each choice, that path takes a later
 * option only if no earlier one gets to the group's end:
 *
 * <pre>
 * (?>(?:a|ab)c?)   is   (?:a|(?!a)ab)(?:c|(?!c))
 * (?>\d+\.)        is   \d\d*(?!\d\d*\.)\.
 * </pre>
 *
 * <p>Right because the guards rule out every path but the first, and never that one. The result has
 * at most one path from any position, so its own priorities no longer matter.
 *
 * <p>A guard repeats the rest of the group, so the size can be quadratic.
 */
final class Atomic {
  /**
   * What has to match after a node, up to the end of the group. It can depend on whether the node
   * has read anything, since a turn that reads nothing ends its loop.
   */
  private record Rest(Regex afterText, Regex afterNothing) {
    static Rest of(Regex always) {
      return new Rest(always, always);
    }

    @SuppressWarnings("ReferenceEquality") // Only a saving; equal trees may count as different.
    boolean isOne() {
      return afterText == afterNothing;
    }
  }

  private final SourceRange range;
  private final Regex empty;
  private final Regex nothing;
  private long size;

  private Atomic(SourceRange range) {
    this.range = range;
    empty = Regex.empty(range);
    nothing = new Regex.Chars(CharSet.NONE, range);
  }

  static Regex group(Regex body, SourceRange range) {
    Atomic atomic = new Atomic(range);
    Regex first = atomic.first(body, Rest.of(atomic.empty));
    atomic.count(Shapes.unrolledSize(first) - atomic.size);
    return new Regex.Concat(List.of(first), range);
  }

  /** In Java each turn of a possessive quantifier is atomic too. */
  static Regex possessive(Regex atom, int min, int max, SourceRange range) {
    return group(
        new Regex.Repeat(Shapes.isFixed(atom) ? atom : group(atom, range), min, max, true, range),
        range);
  }

  /** The first path through a regex after which the rest matches. */
  private Regex first(Regex regex, Rest rest) {
    count(1);
    if (Shapes.isFixed(regex)) {
      return regex;
    }
    return switch (regex.kind()) {
      case CHARS, ASSERTION -> regex;
      case CAPTURE -> regex.mapChildren(body -> first(body, rest));
      case CONCAT -> firstOfParts(regex.children(), rest);
      case ALTERNATION -> firstOfBranches(regex.children(), rest);
      case REPEAT -> firstOfTurns((Regex.Repeat) regex, rest);
    };
  }

  private Regex firstOfParts(List<Regex> parts, Rest rest) {
    if (parts.size() == 1) {
      return first(parts.get(0), rest);
    }
    // Halving keeps the recursion shallow for a long literal.
    int middle = parts.size() / 2;
    Regex head = new Regex.Concat(parts.subList(0, middle), range);
    Regex tail = new Regex.Concat(parts.subList(middle, parts.size()), range);
    Rest later = Rest.of(rest.afterText);
    if (rest.isOne() || !Shapes.nullable(head)) {
      return then(first(head, Rest.of(matches(tail, later))), first(tail, later));
    }
    Regex start = first(head, new Rest(matches(tail, later), matches(tail, rest)));
    return or(then(reading(start), first(tail, later)), then(notReading(start), first(tail, rest)));
  }

  private Regex firstOfBranches(List<Regex> branches, Rest rest) {
    List<CharSet> heads =
        branches.stream()
            .map(branch -> Shapes.nullable(branch) ? CharSet.ALL : Shapes.edge(branch, true))
            .toList();
    List<Regex> guarded = new ArrayList<>();
    for (int i = 0; i < branches.size(); i++) {
      CharSet head = heads.get(i);
      List<Regex> rivals =
          IntStream.range(0, i)
              .filter(earlier -> heads.get(earlier).intersects(head))
              .mapToObj(branches::get)
              .toList();
      count(i / 64);
      Regex branch = first(branches.get(i), rest);
      guarded.add(
          rivals.isEmpty()
              ? branch
              : then(unless(matches(new Regex.Alternation(rivals, range), rest)), branch));
    }
    return new Regex.Alternation(guarded, range);
  }

  private Regex firstOfTurns(Regex.Repeat repeat, Rest rest) {
    Regex body = repeat.body();
    int min = repeat.min();
    int max = repeat.max();
    boolean reads = !Shapes.nullable(body);
    Rest later = Rest.of(rest.afterText);
    if (max == 0) {
      return repeat;
    }
    if (min > 0 && reads && Shapes.isFixed(body)) {
      return then(turns(body, min, min), firstOfTurns(without(repeat, min), later));
    }
    Regex others = without(repeat, 1);
    Rest afterTurn = new Rest(matches(others, later), rest.afterNothing);
    Regex turn = first(body, reads ? Rest.of(afterTurn.afterText) : afterTurn);
    Regex taken = repeat.greedy() || min > 0 ? turn : then(unless(rest.afterNothing), turn);
    Regex leaving = min > 0 ? nothing : repeat.greedy() ? unless(matches(body, afterTurn)) : empty;
    if (min == 0 && max == Regex.UNBOUNDED && rest.isOne()) {
      return then(turns(reading(taken), 0, max), or(notReading(taken), leaving));
    }
    if (min == 0 && max > 1 && reads && rest.isOne() && alwaysMatches(rest.afterText)) {
      // Every turn has the same rest, so the count need not be written out.
      return repeat.greedy()
          ? or(turns(turn, max, max), then(turns(turn, 0, max - 1), leaving))
          : new Regex.Repeat(body, 0, 0, true, range);
    }
    return or(or(then(reading(taken), first(others, later)), notReading(taken)), leaving);
  }

  private Regex turns(Regex body, int min, int max) {
    return min == 1 && max == 1 ? body : new Regex.Repeat(body, min, max, true, range);
  }

  /** What is left of a repeat after some turns. */
  private static Regex.Repeat without(Regex.Repeat repeat, int turns) {
    return new Regex.Repeat(
        repeat.body(),
        Math.max(0, repeat.min() - turns),
        repeat.max() == Regex.UNBOUNDED ? repeat.max() : repeat.max() - turns,
        repeat.greedy(),
        repeat.range());
  }

  /**
   * A regex that matches at a position just if some path through this one, and then the rest, does.
   */
  private Regex matches(Regex regex, Rest rest) {
    Regex whole =
        rest.isOne() || !Shapes.nullable(regex)
            ? then(regex, rest.afterText)
            : or(then(reading(regex), rest.afterText), then(notReading(regex), rest.afterNothing));
    return alwaysMatches(whole) ? empty : whole;
  }

  private static boolean alwaysMatches(Regex regex) {
    return switch (regex.kind()) {
      case CHARS, ASSERTION -> false;
      case CONCAT, CAPTURE -> regex.children().stream().allMatch(Atomic::alwaysMatches);
      case ALTERNATION -> regex.children().stream().anyMatch(Atomic::alwaysMatches);
      case REPEAT ->
          ((Regex.Repeat) regex).min() == 0 || alwaysMatches(((Regex.Repeat) regex).body());
    };
  }

  /** The paths that read something. */
  private Regex reading(Regex regex) {
    count(1);
    if (!Shapes.nullable(regex)) {
      return regex;
    }
    List<Regex> children = regex.children();
    return switch (regex.kind()) {
      case CHARS, ASSERTION -> nothing;
      case CAPTURE -> around(regex, reading(children.get(0)));
      case ALTERNATION -> children.stream().map(this::reading).reduce(nothing, this::or);
      case CONCAT -> {
        if (children.isEmpty()) {
          yield nothing;
        }
        Regex tail = new Regex.Concat(children.subList(1, children.size()), range);
        yield or(
            then(reading(children.get(0)), tail), then(notReading(children.get(0)), reading(tail)));
      }
      case REPEAT ->
          ((Regex.Repeat) regex).max() == 0
              ? nothing
              : then(reading(children.get(0)), without((Regex.Repeat) regex, 1));
    };
  }

  /** The paths that read nothing. */
  private Regex notReading(Regex regex) {
    count(1);
    if (!Shapes.nullable(regex)) {
      return nothing;
    }
    List<Regex> children = regex.children();
    return switch (regex.kind()) {
      case CHARS, ASSERTION -> regex;
      case CAPTURE -> around(regex, notReading(children.get(0)));
      case ALTERNATION -> children.stream().map(this::notReading).reduce(nothing, this::or);
      case CONCAT -> children.stream().map(this::notReading).reduce(empty, this::then);
      case REPEAT ->
          ((Regex.Repeat) regex).max() == 0
              ? regex
              : or(
                  notReading(children.get(0)), ((Regex.Repeat) regex).min() == 0 ? empty : nothing);
    };
  }

  private Regex around(Regex capture, Regex body) {
    return isNothing(body) ? nothing : capture.mapChildren(old -> body);
  }

  private static boolean isNothing(Regex regex) {
    return regex instanceof Regex.Chars chars && chars.set().isEmpty();
  }

  private static boolean isEmpty(Regex regex) {
    return regex instanceof Regex.Concat concat && concat.parts().isEmpty();
  }

  private Regex then(Regex first, Regex second) {
    return isNothing(first) || isNothing(second)
        ? nothing
        : isEmpty(first)
            ? second
            : isEmpty(second) ? first : new Regex.Concat(List.of(first, second), range);
  }

  private Regex or(Regex first, Regex second) {
    return isNothing(first)
        ? second
        : isNothing(second) ? first : new Regex.Alternation(List.of(first, second), range);
  }

  private Regex unless(Regex ahead) {
    count(Shapes.unrolledSize(ahead));
    return isEmpty(ahead)
        ? nothing
        : new Regex.Assertion(new Condition.Look(true, ahead.withoutCaptures()).not(), range);
  }

  private void count(long parts) {
    size += parts;
    if (size > RegexParser.MAX_SIZE) {
      throw RegexParser.tooLarge(range);
    }
  }
}
