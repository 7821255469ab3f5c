package dev.aqlc.syntax;

import static java.util.Objects.requireNonNull;

import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The body of a view. */
public sealed interface Query {
  SourceRange range();

  /**
   * A {@code select} or, when it has an extraction, an {@code extract}, whose filters are its
   * {@code having}.
   */
  record Block(
      List<Item> items,
      @Nullable Extraction extraction,
      List<From> from,
      List<Expression> filters,
      @Nullable Consolidation consolidation,
      SourceRange range)
      implements Query {}

  record Union(List<Query> operands, SourceRange range) implements Query {}

  record Minus(Query left, Query right, SourceRange range) implements Query {}

  /** An item of a select list. */
  sealed interface Item {}

  /** {@code *}, where the qualifier is empty, or {@code A.*}. */
  record Wildcard(Name qualifier) implements Item {}

  record Selected(Expression expression, @Nullable Name alias) implements Item {}

  /** An item of a from list. Exactly one of {@code view} and {@code subquery} is set. */
  record From(@Nullable Name view, @Nullable Query subquery, Name alias) {}

  record Consolidation(
      Expression target,
      @Nullable Name policy,
      @Nullable Expression priority,
      boolean descending,
      SourceRange range) {}

  /** The views that this query reads. */
  default List<Name> references() {
    if (this instanceof Union union) {
      return union.operands().stream().flatMap(q -> q.references().stream()).toList();
    }
    if (this instanceof Minus minus) {
      return Stream.of(minus.left(), minus.right()).flatMap(q -> q.references().stream()).toList();
    }
    Block block = (Block) this;
    List<Name> names = new ArrayList<>();
    block
        .from()
        .forEach(
            item ->
                names.addAll(
                    item.view() != null
                        ? List.of(item.view())
                        : requireNonNull(item.subquery()).references()));
    Name inline =
        block.extraction() instanceof Extraction.Sequences sequences
            ? sequences.inlineTarget()
            : null;
    if (inline != null
        && block.from().stream()
            .noneMatch(item -> item.alias().text().equals(inline.qualifier()))) {
      names.add(new Name(inline.qualifier(), inline.range()));
    }
    return names;
  }
}
