package dev.aqlc.regex;

import java.util.List;
import java.util.stream.Stream;

/** A property of a position in the text. Every Java assertion is a combination of these. */
public sealed interface Condition {
  /**
   * One constant for each record and each edge, so that a switch expression has to handle them all.
   */
  enum Kind {
    START,
    END,
    LOOK,
    NOT,
    AND,
    OR
  }

  Kind kind();

  /** The position is the start, or the end, of the text. */
  enum Edge implements Condition {
    START,
    END;

    @Override
    public Kind kind() {
      return switch (this) {
        case START -> Kind.START;
        case END -> Kind.END;
      };
    }
  }

  /**
   * The body matches from the position on, or up to it. Nothing lies behind the middle of a
   * surrogate pair.
   */
  record Look(boolean ahead, Regex body) implements Condition {
    @Override
    public Kind kind() {
      return Kind.LOOK;
    }
  }

  record Not(Condition operand) implements Condition {
    @Override
    public Kind kind() {
      return Kind.NOT;
    }
  }

  record And(Condition left, Condition right) implements Condition {
    @Override
    public Kind kind() {
      return Kind.AND;
    }
  }

  record Or(Condition left, Condition right) implements Condition {
    @Override
    public Kind kind() {
      return Kind.OR;
    }
  }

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
    return switch (kind()) {
      case START, END -> List.of();
      case LOOK -> List.of((Look) this);
      case NOT -> ((Not) this).operand().looks();
      case AND -> looksOfBoth(((And) this).left(), ((And) this).right());
      case OR -> looksOfBoth(((Or) this).left(), ((Or) this).right());
    };
  }

  private static List<Look> looksOfBoth(Condition left, Condition right) {
    return Stream.concat(left.looks().stream(), right.looks().stream()).toList();
  }
}
