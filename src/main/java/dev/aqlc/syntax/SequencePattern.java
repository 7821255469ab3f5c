package dev.aqlc.syntax;

import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.stream.Stream;

/** The pattern of an {@code extract pattern}. */
public sealed interface SequencePattern {
  SourceRange range();

  /** The columns that it names. */
  default Stream<Name> columns() {
    if (this instanceof Column column) {
      return Stream.of(column.name());
    }
    List<SequencePattern> parts =
        this instanceof Sequence sequence
            ? sequence.parts()
            : this instanceof Choice choice
                ? choice.branches()
                : this instanceof Repeat repeat
                    ? List.of(repeat.body())
                    : this instanceof Group group ? List.of(group.body()) : List.of();
    return parts.stream().flatMap(SequencePattern::columns);
  }

  record Column(Name name, SourceRange range) implements SequencePattern {}

  record Phrase(String text, boolean exactCase, SourceRange range) implements SequencePattern {}

  record OneToken(RegexText regex, SourceRange range) implements SequencePattern {}

  record Gap(int min, int max, SourceRange range) implements SequencePattern {}

  record Sequence(List<SequencePattern> parts, SourceRange range) implements SequencePattern {}

  record Choice(List<SequencePattern> branches, SourceRange range) implements SequencePattern {}

  record Repeat(SequencePattern body, int min, int max, SourceRange range)
      implements SequencePattern {}

  record Group(int number, SequencePattern body, SourceRange range) implements SequencePattern {}
}
