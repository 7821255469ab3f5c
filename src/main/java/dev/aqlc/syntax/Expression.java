package dev.aqlc.syntax;

import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scalar expression or a predicate. */
public sealed interface Expression {
  SourceRange range();

  record Column(Name name, SourceRange range) implements Expression {}

  /** A String, Integer, Float or Boolean, or null. */
  record Literal(@Nullable Object value, SourceRange range) implements Expression {}

  record RegexLiteral(RegexText regex, SourceRange range) implements Expression {}

  record Call(Name function, List<Expression> arguments, SourceRange range) implements Expression {}
}
