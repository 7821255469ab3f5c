package dev.aqlc.testing;

import static dev.aqlc.testing.RandomViews.Dialect.CORE;
import static dev.aqlc.testing.RandomViews.Dialect.REGULAR;
import static dev.aqlc.testing.RandomViews.Dialect.SYSTEMT;

import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Operators that make a view of span columns from other views. */
final class RandomOperators {
  /** The number of columns to give, and the depth of the deepest input. */
  record Shape(int width, int depth) {}

  static final Menu<Shape, Rule> MENU =
      new Menu<Shape, Rule>()
          .with("select", CORE, 3, RandomOperators::select)
          .with("union all", CORE, 2, RandomOperators::union)
          .with("join", CORE, 4, RandomOperators::join)
          .with("minus", REGULAR, 2, RandomOperators::minus)
          .with("null column", SYSTEMT, 1, RandomOperators::unionWithNulls)
          .with("consolidate", SYSTEMT, 2, RandomOperators::consolidate)
          .with("extraction from a span", SYSTEMT, 2, RandomOperators::within)
          .with(
              "pattern",
              SYSTEMT,
              2,
              (draft, shape) -> RandomSequences.pattern(draft, shape.width()))
          .with("split", SYSTEMT, 2, RandomRuns::split)
          .with("blocks", SYSTEMT, 2, RandomRuns::blocks)
          .with("limit", SYSTEMT, 1, RandomRuns::limit)
          .with("order by", SYSTEMT, 1, RandomRuns::order)
          .with("group by a span", SYSTEMT, 1, RandomRuns::group);

  private RandomOperators() {}

  private static Rule select(Draft draft, Shape shape) {
    RandomView input = RandomViews.view(draft, 2, shape.depth());
    List<Term<Span>> columns = input.columns("A", 0);
    List<Term<Boolean>> filters =
        draft.choices.oneIn(3) ? List.of() : List.of(RandomPredicates.FILTERS.draw(draft, columns));
    return Queries.select(items(draft, shape, columns), List.of(input), filters);
  }

  private static Rule join(Draft draft, Shape shape) {
    Choices choices = draft.choices;
    RandomView left = RandomViews.view(draft, choices.between(1, 2), shape.depth());
    RandomView right = RandomViews.view(draft, choices.between(1, 2), 0);
    List<Term<Span>> columns = new ArrayList<>(left.columns("A", 0));
    Term<Span> a = choices.pick(columns);
    columns.addAll(right.columns("B", left.width));
    Term<Span> b = choices.pick(columns.subList(left.spans, columns.size()));
    List<Term<Boolean>> filters = new ArrayList<>();
    filters.add(
        RandomPredicates.RELATIONS.draw(
            draft,
            choices.oneIn(2) ? new RandomPredicates.Pair(b, a) : new RandomPredicates.Pair(a, b)));
    if (choices.oneIn(4)) {
      filters.add(RandomPredicates.FILTERS.draw(draft, columns));
    }
    return Queries.select(items(draft, shape, columns), List.of(left, right), filters);
  }

  private static List<Term<Span>> items(Draft draft, Shape shape, List<Term<Span>> columns) {
    return IntStream.range(0, shape.width())
        .mapToObj(c -> RandomScalars.span(draft, columns))
        .toList();
  }

  private static Rule union(Draft draft, Shape shape) {
    return Queries.union(List.of(deep(draft, shape), shallow(draft, shape)));
  }

  private static Rule minus(Draft draft, Shape shape) {
    return Queries.minus(shallow(draft, shape), deep(draft, shape));
  }

  /** A union whose second operand has the constant {@code null} for one column. */
  private static Rule unionWithNulls(Draft draft, Shape shape) {
    Rule first = deep(draft, shape);
    RandomView other = RandomViews.view(draft, shape.width(), 0);
    List<Term<Span>> items = new ArrayList<>(other.columns("A", 0));
    items.set(draft.choices.below(items.size()), Term.constant(null));
    return Queries.union(List.of(first, Queries.select(items, List.of(other), List.of())));
  }

  private static Rule deep(Draft draft, Shape shape) {
    return Queries.all(RandomViews.view(draft, shape.width(), shape.depth()));
  }

  private static Rule shallow(Draft draft, Shape shape) {
    return Queries.all(RandomViews.view(draft, shape.width(), 0));
  }

  private static Rule consolidate(Draft draft, Shape shape) {
    return Queries.consolidate(
        RandomViews.view(draft, shape.width(), shape.depth()), policy(draft), 0);
  }

  static String policy(Draft draft) {
    return draft.choices.pick(
        "ContainedWithin",
        "NotContainedWithin",
        "ContainsButNotEqual",
        "ExactMatch",
        "LeftToRight",
        "OverlapOrdered",
        "RetainFirst",
        "RetainLast");
  }

  private static Rule within(Draft draft, Shape shape) {
    RandomView input = RandomViews.view(draft, 1, shape.depth());
    Rule inner =
        RandomExtractions.MENU.draw(draft, new RandomExtractions.Target("A.c0", shape.width()));
    return new Rule(
        "extract " + inner.aql() + " from " + input.name + " A",
        text ->
            Bag.of(
                Bag.stream(input.rows(text))
                    .map(row -> (Span) row.get(0))
                    .filter(Objects::nonNull)
                    .flatMap(
                        span ->
                            Bag.stream(inner.rows().apply(span.textIn(text)))
                                .map(row -> Naive.shifted(row, span.begin())))),
        random -> {
          String outer = input.example(random);
          List<Span> cells = input.cells(outer, 0);
          if (cells.isEmpty() || random.nextInt(4) == 0) {
            return outer;
          }
          Span cell = Documents.any(random, cells);
          return outer.substring(0, cell.begin())
              + inner.guess().apply(random)
              + outer.substring(cell.end());
        });
  }
}
