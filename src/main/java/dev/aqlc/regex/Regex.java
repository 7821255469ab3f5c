package dev.aqlc.regex;

import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A regex with capture variables. Flags are already applied, so each node means one thing. */
public sealed interface Regex {
  int UNBOUNDED = Integer.MAX_VALUE;

  SourceRange range();

  /** One code point out of a set. */
  record Chars(CharSet set, SourceRange range) implements Regex {}

  /** The parts in order; with no parts, the empty string. */
  record Concat(List<Regex> parts, SourceRange range) implements Regex {}

  /** Branches, from the highest priority down. */
  record Alternation(List<Regex> branches, SourceRange range) implements Regex {}

  /** From {@code min} to {@code max} turns. As in Java, a turn that reads nothing is the last. */
  record Repeat(Regex body, int min, int max, boolean greedy, SourceRange range) implements Regex {}

  /** The paper's x{body}: a group's number or, in an extraction formula, a variable's. */
  record Capture(int variable, Regex body, SourceRange range) implements Regex {}

  /** Reads nothing, and holds at some positions only. */
  record Assertion(Condition condition, SourceRange range) implements Regex {}

  static Regex empty(SourceRange range) {
    return new Concat(List.of(), range);
  }

  /** The nodes directly below this one. The inside of an assertion is not among them. */
  default List<Regex> children() {
    if (this instanceof Concat concat) {
      return concat.parts();
    }
    if (this instanceof Alternation alternation) {
      return alternation.branches();
    }
    if (this instanceof Repeat repeat) {
      return List.of(repeat.body());
    }
    return this instanceof Capture capture ? List.of(capture.body()) : List.of();
  }

  /** This node with each child transformed. */
  default Regex mapChildren(UnaryOperator<Regex> transform) {
    if (this instanceof Concat c) {
      return new Concat(c.parts().stream().map(transform).toList(), c.range());
    }
    if (this instanceof Alternation a) {
      return new Alternation(a.branches().stream().map(transform).toList(), a.range());
    }
    if (this instanceof Repeat r) {
      return new Repeat(transform.apply(r.body()), r.min(), r.max(), r.greedy(), r.range());
    }
    return this instanceof Capture c
        ? new Capture(c.variable(), transform.apply(c.body()), c.range())
        : this;
  }

  /** This node and those below it that are of a type, in source order. */
  default <T extends Regex> List<T> find(Class<T> type) {
    List<T> found = new ArrayList<>();
    collect(this, type, found);
    return found;
  }

  private static <T extends Regex> void collect(Regex node, Class<T> type, List<T> found) {
    if (type.isInstance(node)) {
      found.add(type.cast(node));
    }
    for (Regex child : node.children()) {
      collect(child, type, found);
    }
  }

  default Regex withoutCaptures() {
    return this instanceof Capture capture
        ? capture.body().withoutCaptures()
        : mapChildren(Regex::withoutCaptures);
  }
}
