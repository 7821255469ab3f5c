package dev.aqlc.plan;

import dev.aqlc.regex.Regex;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The texts that an expression can give, or more. The checker turns it into an automaton. */
public sealed interface ValueSet {
  /** One for each record. */
  enum Kind {
    ANY,
    LISTED,
    MATCHING,
    COLUMN,
    SEQUENCE,
    CHOICE,
    MAPPED,
    MASKED,
    REWRITTEN
  }

  Kind kind();

  /** The sets that it is made from. */
  default List<ValueSet> parts() {
    return List.of();
  }

  /** True only if the expression really gives this member for some input. */
  default boolean surelyGives(String member) {
    return false;
  }

  /** Whether a member can hold text of the document. */
  default boolean copiesText() {
    return switch (kind()) {
      case ANY, COLUMN -> true;
      case LISTED, MATCHING, MAPPED -> false;
      case MASKED, SEQUENCE, CHOICE, REWRITTEN -> parts().stream().anyMatch(ValueSet::copiesText);
    };
  }

  /** Some texts that it surely gives. */
  default List<String> examples() {
    return List.of();
  }

  /** The set of a scalar over a view's columns. */
  static ValueSet of(Scalar scalar) {
    return switch (scalar.kind()) {
      case FIELD ->
          scalar.type() == Type.SPAN ? new Column(((Scalar.Field) scalar).column()) : new Any();
      case CONSTANT ->
          new Listed(
              Stream.ofNullable(((Scalar.Constant) scalar).value()).map(Values::text).toList());
      case TEXT -> of(((Scalar.Text) scalar).span());
      case CALL -> ((Scalar.Call) scalar).function().values().apply(scalar.arguments());
      case TRUTH -> new Choice(List.of(new Listed(List.of("true", "false"))));
      case CASE -> new Choice(((Scalar.Case) scalar).results().stream().map(ValueSet::of).toList());
    };
  }

  record Any() implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.ANY;
    }
  }

  record Listed(List<String> examples) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.LISTED;
    }

    @Override
    public boolean surelyGives(String member) {
      return true;
    }
  }

  /**
   * The texts that a regex matches whole.
   *
   * @param real tells those that are really given
   */
  record Matching(Regex regex, Predicate<String> real, List<String> examples) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.MATCHING;
    }

    @Override
    public boolean surelyGives(String member) {
      return real.test(member);
    }
  }

  /** What a span column can hold. */
  record Column(int column) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.COLUMN;
    }
  }

  /** One text of each part, in order. */
  record Sequence(List<ValueSet> parts) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.SEQUENCE;
    }
  }

  /** A text of any part. Which parts are ever reached is not known. */
  record Choice(List<ValueSet> parts) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.CHOICE;
    }
  }

  /** The values that a map has for the members of a set. */
  record Mapped(ValueSet keys, Map<String, String> map) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.MAPPED;
    }

    @Override
    public List<ValueSet> parts() {
      return List.of(keys);
    }

    @Override
    public boolean surelyGives(String member) {
      return keys instanceof Column || keys instanceof Listed;
    }
  }

  /**
   * A member with its letters and digits replaced by one character: all or, if it {@code
   * keepsSome}, any of them.
   */
  record Masked(ValueSet source, int mask, boolean keepsSome) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.MASKED;
    }

    @Override
    public List<ValueSet> parts() {
      return List.of(source);
    }
  }

  /**
   * A member with each match of a formula, whose variable 0 is the whole match, replaced.
   *
   * @param replacement each a String, or the Integer of a group
   */
  record Rewritten(ValueSet source, Formula formula, List<Object> replacement) implements ValueSet {
    @Override
    public Kind kind() {
      return Kind.REWRITTEN;
    }

    @Override
    public List<ValueSet> parts() {
      return List.of(source);
    }
  }
}
