package dev.aqlc.syntax;

import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scalar expression or a predicate. */
public sealed interface Expression {
  SourceRange range();

  /** The expressions directly inside it. */
  default List<Expression> parts() {
    return List.of();
  }

  /** It and every expression inside it. */
  default Stream<Expression> walk() {
    return Stream.concat(Stream.of(this), parts().stream().flatMap(Expression::walk));
  }

  /** The columns that it names. */
  default Stream<Name> columns() {
    return walk()
        .flatMap(part -> part instanceof Column column ? Stream.of(column.name()) : Stream.of());
  }

  record Column(Name name, SourceRange range) implements Expression {}

  /** A String, Integer, Float or Boolean, or null. */
  record Literal(@Nullable Object value, SourceRange range) implements Expression {}

  record RegexLiteral(RegexText regex, SourceRange range) implements Expression {}

  /** The argument of {@code Count(*)}. */
  record Star(SourceRange range) implements Expression {}

  record Call(Name function, List<Expression> arguments, SourceRange range) implements Expression {
    @Override
    public List<Expression> parts() {
      return arguments;
    }
  }

  /** There is one result for each test, and a last one for when none is true. */
  record Case(List<Expression> tests, List<Expression> results, SourceRange range)
      implements Expression {
    @Override
    public List<Expression> parts() {
      return Stream.concat(tests.stream(), results.stream()).toList();
    }
  }

  record Cast(Expression value, Name type, SourceRange range) implements Expression {
    @Override
    public List<Expression> parts() {
      return List.of(value);
    }
  }
}
