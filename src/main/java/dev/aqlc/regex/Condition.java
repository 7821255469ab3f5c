package dev.aqlc.regex;

import java.util.List;
import java.util.stream.Stream;

/** A property of a position in the text. Every Java assertion is a combination of these. */
public sealed interface Condition {
  /** The position is the start, or the end, of the text. */
  enum Edge implements Condition {
    START,
    END
  }

  /**
   * The body matches from the position on, or up to it. Nothing lies behind the middle of a
   * surrogate pair.
   */
  record Look(boolean ahead, Regex body) implements Condition {}

  record Not(Condition operand) implements Condition {}

  record And(Condition left, Condition right) implements Condition {}

  record Or(Condition left, Condition right) implements Condition {}

  default Condition not() {
    return new Not(this);
  }

  default Condition and(Condition other) {
    return new And(this, other);
  }

  default Condition or(Condition other) {
    return new Or(this, other);
  }

  /** The looks that this condition combines, without those inside their bodies. */
  default List<Look> looks() {
    if (this instanceof Not not) {
      return not.operand().looks();
    }
    if (this instanceof And and) {
      return Stream.concat(and.left().looks().stream(), and.right().looks().stream()).toList();
    }
    if (this instanceof Or or) {
      return Stream.concat(or.left().looks().stream(), or.right().looks().stream()).toList();
    }
    return this instanceof Look look ? List.of(look) : List.of();
  }
}
