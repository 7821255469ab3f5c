package dev.aqlc.regex;

import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A regex with capture variables. Flags are already applied, so each node means one thing. */
public sealed interface Regex {
  int UNBOUNDED = Integer.MAX_VALUE;

  /** One constant for each record, so that a switch expression has to handle them all. */
  enum Kind {
    CHARS,
    CONCAT,
    ALTERNATION,
    REPEAT,
    CAPTURE,
    ASSERTION
  }

  Kind kind();

  SourceRange range();

  /** One code point out of a set. */
  record Chars(CharSet set, SourceRange range) implements Regex {
    @Override
    public Kind kind() {
      return Kind.CHARS;
    }
  }

  /** The parts in order; with no parts, the empty string. */
  record Concat(List<Regex> parts, SourceRange range) implements Regex {
    @Override
    public Kind kind() {
      return Kind.CONCAT;
    }
  }

  /** Branches, from the highest priority down. */
  record Alternation(List<Regex> branches, SourceRange range) implements Regex {
    @Override
    public Kind kind() {
      return Kind.ALTERNATION;
    }
  }

  /** From {@code min} to {@code max} turns. As in Java, a turn that reads nothing is the last. */
  record Repeat(Regex body, int min, int max, boolean greedy, SourceRange range) implements Regex {
    @Override
    public Kind kind() {
      return Kind.REPEAT;
    }
  }

  /** The paper's x{body}: a group's number or, in an extraction formula, a variable's. */
  record Capture(int variable, Regex body, SourceRange range) implements Regex {
    @Override
    public Kind kind() {
      return Kind.CAPTURE;
    }
  }

  /** Reads nothing, and holds at some positions only. */
  record Assertion(Condition condition, SourceRange range) implements Regex {
    @Override
    public Kind kind() {
      return Kind.ASSERTION;
    }
  }

  static Regex empty(SourceRange range) {
    return new Concat(List.of(), range);
  }

  /** The nodes directly below this one. The inside of an assertion is not among them. */
  default List<Regex> children() {
    return switch (kind()) {
      case CHARS, ASSERTION -> List.of();
      case CONCAT -> ((Concat) this).parts();
      case ALTERNATION -> ((Alternation) this).branches();
      case REPEAT -> List.of(((Repeat) this).body());
      case CAPTURE -> List.of(((Capture) this).body());
    };
  }

  /** This node with each child transformed. */
  default Regex mapChildren(UnaryOperator<Regex> transform) {
    return switch (kind()) {
      case CHARS, ASSERTION -> this;
      case CONCAT -> new Concat(children().stream().map(transform).toList(), range());
      case ALTERNATION -> new Alternation(children().stream().map(transform).toList(), range());
      case REPEAT -> {
        Repeat r = (Repeat) this;
        yield new Repeat(transform.apply(r.body()), r.min(), r.max(), r.greedy(), range());
      }
      case CAPTURE -> {
        Capture c = (Capture) this;
        yield new Capture(c.variable(), transform.apply(c.body()), range());
      }
    };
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
