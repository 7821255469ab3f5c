package dev.aqlc.syntax;

import static java.util.Objects.requireNonNull;

import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What gives a view or a table its rows. */
public sealed interface Query {
  SourceRange range();

  /** The views that it reads. */
  default List<Name> references() {
    return List.of();
  }

  /** The outermost expressions of its blocks, those of subqueries included. */
  default Stream<Expression> expressions() {
    return Stream.empty();
  }

  /**
   * A {@code select} or, when it has an extraction, an {@code extract}, whose filters are its
   * {@code having}.
   */
  record Block(
      List<Item> items,
      @Nullable Extraction extraction,
      List<From> from,
      List<Expression> filters,
      Trailers trailers,
      SourceRange range)
      implements Query {
    @Override
    public List<Name> references() {
      List<Name> names = new ArrayList<>();
      from.forEach(
          item ->
              names.addAll(
                  item.view() != null
                      ? List.of(item.view())
                      : requireNonNull(item.subquery()).references()));
      Name inline =
          extraction instanceof Extraction.Sequences sequences ? sequences.inlineTarget() : null;
      if (inline != null
          && from.stream().noneMatch(item -> item.alias().text().equals(inline.qualifier()))) {
        names.add(new Name(inline.qualifier(), inline.range()));
      }
      return names;
    }

    @Override
    public Stream<Expression> expressions() {
      return Stream.concat(
          Stream.concat(selected(), clauses()),
          from.stream()
              .flatMap(item -> Stream.ofNullable(item.subquery()))
              .flatMap(Query::expressions));
    }

    /** The expressions of the filters, and of the clauses after them. */
    public Stream<Expression> clauses() {
      return Stream.concat(filters.stream(), trailers.expressions());
    }

    /** The expressions of the select list. */
    public Stream<Expression> selected() {
      return items.stream()
          .flatMap(
              item ->
                  item instanceof Selected selected
                      ? Stream.of(selected.expression())
                      : Stream.of());
    }

    /** Every column that it names. */
    public Stream<Name> columns() {
      return Stream.concat(
          Stream.concat(selected(), clauses()).flatMap(Expression::columns),
          extraction == null ? Stream.of() : extraction.targets().stream());
    }
  }

  record Union(List<Query> operands, SourceRange range) implements Query {
    @Override
    public List<Name> references() {
      return operands.stream().flatMap(operand -> operand.references().stream()).toList();
    }

    @Override
    public Stream<Expression> expressions() {
      return operands.stream().flatMap(Query::expressions);
    }
  }

  record Minus(Query left, Query right, SourceRange range) implements Query {
    @Override
    public List<Name> references() {
      return Stream.of(left, right).flatMap(operand -> operand.references().stream()).toList();
    }

    @Override
    public Stream<Expression> expressions() {
      return Stream.concat(left.expressions(), right.expressions());
    }
  }

  /** A call of a user-defined table function. An argument that is a plain name is a view. */
  record TableCall(Expression.Call call) implements Query {
    @Override
    public SourceRange range() {
      return call.range();
    }

    @Override
    public Stream<Expression> expressions() {
      return call.arguments().stream();
    }

    @Override
    public List<Name> references() {
      return call.arguments().stream()
          .filter(Expression.Column.class::isInstance)
          .flatMap(Expression::columns)
          .toList();
    }
  }

  /** A table, with its rows written out, in a file, or supplied from outside. */
  record Table(
      List<TypedName> columns,
      List<Tuple> rows,
      @Nullable Name file,
      @Nullable Necessity external,
      SourceRange range)
      implements Query {}

  record Tuple(List<Expression> values, SourceRange range) {}

  /** A view whose rows come with each document, under its external name. */
  record ExternalView(List<TypedName> columns, Name externalName, SourceRange range)
      implements Query {}

  /**
   * One of the views of a {@code detag} statement.
   *
   * @param shown the index of its element, or -1 for the text
   */
  record Detag(
      Name target, boolean detectsMarkup, List<Element> elements, int shown, SourceRange range)
      implements Query {
    @Override
    public List<Name> references() {
      return List.of(new Name(target.qualifier(), target.range()));
    }
  }

  /** An element to annotate. Each attribute goes into the column with the same index. */
  record Element(String tag, List<String> attributes, List<Name> columns) {}

  /** An item of a select list. */
  sealed interface Item {}

  /** {@code *}, where the qualifier is empty, or {@code A.*}. */
  record Wildcard(Name qualifier) implements Item {}

  record Selected(Expression expression, @Nullable Name alias) implements Item {}

  /** An item of a from list. Exactly one of {@code view} and {@code subquery} is set. */
  record From(@Nullable Name view, @Nullable Query subquery, Name alias) {}

  /** The clauses after the filters, in the order in which they take effect. */
  record Trailers(
      @Nullable Keys group,
      @Nullable Consolidation consolidation,
      @Nullable Keys order,
      @Nullable Limit limit) {
    static final Trailers NONE = new Trailers(null, null, null, null);

    public Stream<Expression> expressions() {
      return Stream.concat(
          Stream.of(group, order).filter(Objects::nonNull).flatMap(keys -> keys.keys().stream()),
          consolidation == null
              ? Stream.of()
              : Stream.concat(
                  Stream.of(consolidation.target()), Stream.ofNullable(consolidation.priority())));
    }
  }

  /** A {@code group by} or an {@code order by}. */
  record Keys(List<Expression> keys, SourceRange range) {}

  record Limit(int rows, SourceRange range) {}

  record Consolidation(
      Expression target,
      @Nullable Name policy,
      @Nullable Expression priority,
      boolean descending,
      SourceRange range) {}
}
