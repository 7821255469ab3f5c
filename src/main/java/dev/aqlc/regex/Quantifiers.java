package dev.aqlc.regex;

import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.source.SourceRange;
import java.util.List;

/** Parses the quantifier after an atom, if there is one. */
final class Quantifiers {
  private Quantifiers() {}

  static Regex parse(Cursor in, int from, Regex atom) {
    int at = in.mark();
    int min = 0;
    int max = Regex.UNBOUNDED;
    if (in.accept('+')) {
      min = 1;
    } else if (in.accept('?')) {
      max = 1;
    } else if (in.accept('{')) {
      min = count(in, at);
      max = !in.accept(',') ? min : in.peek() == '}' ? max : count(in, at);
      if (!in.accept('}')) {
        throw malformed(in, at);
      }
      if (max < min) {
        throw in.invalid(at, "the least count is above the greatest").raise();
      }
    } else if (!in.accept('*')) {
      in.rewind(at);
      return atom;
    }
    if (in.accept('+')) {
      return Atomic.possessive(atom, min, max, in.since(from));
    }
    boolean greedy = !in.accept('?');
    if (min == 0
        && max > 1
        && atom instanceof Regex.Capture group
        && Shapes.maxLength(group) == 0
        && Shapes.isFixed(group)) {
      // Java does not record an optional turn of a group that can only be empty.
      SourceRange range = in.since(from);
      return new Regex.Concat(
          List.of(
              new Regex.Repeat(group, 0, 0, greedy, range),
              new Regex.Repeat(group.body(), min, max, greedy, range)),
          range);
    }
    return new Regex.Repeat(atom, min, max, greedy, in.since(from));
  }

  private static int count(Cursor in, int from) {
    long value = -1;
    while (in.peek() >= '0' && in.peek() <= '9') {
      value = Math.min(Math.max(value, 0) * 10 + (in.take() - '0'), Regex.UNBOUNDED - 1L);
    }
    if (value < 0) {
      throw malformed(in, from);
    }
    return (int) value;
  }

  private static CompileError malformed(Cursor in, int from) {
    return in.invalid(from, "a count is written `{n}`, `{n,}` or `{n,m}`")
        .help("write `\\{` for a brace")
        .raise();
  }
}
