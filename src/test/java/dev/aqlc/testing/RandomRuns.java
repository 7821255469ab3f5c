package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import dev.aqlc.plan.Span;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** The operators that go through rows in order, or count them. */
final class RandomRuns {
  private RandomRuns() {}

  /** It splits the document, or the first column of a view at the second. */
  static Rule split(Draft draft, RandomOperators.Shape shape) {
    boolean whole = shape.width() == 1 && draft.choices.oneIn(2);
    RandomView input = RandomViews.view(draft, whole ? 1 : 2, shape.depth());
    String side = draft.choices.pick("", "left", "right", "both");
    boolean left = side.equals("left") || side.equals("both");
    boolean right = side.equals("right") || side.equals("both");
    String from =
        whole
            ? "(select D.text as c0, B.c0 as c1 from Document D, " + input.name + " B)"
            : input.name;
    String split =
        "split using A.c1"
            + (side.isEmpty() ? "" : " retain " + side + " split point")
            + " on A.c0 as c0 from "
            + from
            + " A";
    return new Rule(
        shape.width() == 1
            ? "extract " + split
            : "select X.c0 as c0, X.c1 as c1 from (extract A.c0 as c1, " + split + ") X",
        text -> {
          Set<List<Object>> rows =
              whole
                  ? Bag.of(
                      input.rows(text).stream()
                          .map(row -> Naive.concat(List.of(new Span(0, text.length())), row)))
                  : input.rows(text);
          return Bag.of(
              rows.stream()
                  .map(row -> (Span) row.get(0))
                  .filter(Objects::nonNull)
                  .distinct()
                  .flatMap(
                      target ->
                          NaiveOrder.split(
                                  target,
                                  rows.stream()
                                      .filter(row -> target.equals(row.get(0)))
                                      .map(row -> (Span) row.get(1))
                                      .filter(Objects::nonNull)
                                      .sorted(Span.ORDER)
                                      .toList(),
                                  left,
                                  right)
                              .map(
                                  piece ->
                                      List.<Object>of(piece, target).subList(0, shape.width()))));
        },
        random -> twice(random, input));
  }

  static Rule blocks(Draft draft, RandomOperators.Shape shape) {
    RandomView input = RandomViews.view(draft, 1, shape.depth());
    int min = draft.choices.between(1, 2);
    boolean endless = draft.choices.oneIn(4);
    int max = endless ? Integer.MAX_VALUE : draft.choices.between(min, 3);
    int separation = draft.choices.below(3);
    boolean inTokens = !endless && draft.choices.oneIn(2);
    String aql =
        endless
            ? "select B.block as c0 from Block("
                + separation
                + ", "
                + min
                + ", "
                + input.name
                + ".c0) B"
            : "extract blocks with count between "
                + min
                + " and "
                + max
                + " and separation between 0 and "
                + separation
                + (inTokens ? " tokens" : " characters")
                + " on A.c0 as c0 from "
                + input.name
                + " A";
    Rule blocks =
        new Rule(
            aql,
            text -> NaiveOrder.blocks(input.rows(text), min, max, separation, inTokens, text),
            random -> twice(random, input));
    if (shape.width() == 1) {
      return blocks;
    }
    RandomView view = draft.view(1, 1, blocks);
    Term<Span> block = view.columns("A", 0).get(0);
    return Queries.select(
        List.of(block, RandomScalars.beside(block, false)), List.of(view), List.of());
  }

  private static String twice(Random random, RandomView input) {
    return input.example(random) + Documents.any(random, List.of("", " ")) + input.example(random);
  }

  static Rule order(Draft draft, RandomOperators.Shape shape) {
    RandomView input = RandomViews.view(draft, shape.width(), shape.depth());
    return Queries.all(input).withAql("select * from " + input.name + " A order by GetText(A.c0)");
  }

  static Rule limit(Draft draft, RandomOperators.Shape shape) {
    RandomView input = RandomViews.view(draft, shape.width(), shape.depth());
    int limit = draft.choices.between(1, 2);
    boolean byText = draft.choices.oneIn(3);
    return new Rule(
        "select * from "
            + input.name
            + " A order by "
            + (byText ? "GetText(A.c0), " : "")
            + columns(input)
            + " limit "
            + limit,
        text ->
            Bag.of(
                Bag.stream(input.rows(text))
                    .sorted(
                        Comparator.<List<Object>, Object>comparing(
                                row ->
                                    byText && row.get(0) instanceof Span span
                                        ? span.textIn(text)
                                        : null,
                                NaiveOrder.CELLS)
                            .thenComparing(NaiveOrder.ROWS))
                    .limit(limit)),
        input::example);
  }

  static Rule group(Draft draft, RandomOperators.Shape shape) {
    RandomView input = RandomViews.view(draft, shape.width(), shape.depth());
    return new Rule(
        "select " + columns(input) + " from " + input.name + " A group by " + columns(input),
        text -> Set.copyOf(input.rows(text)),
        input::example);
  }

  private static String columns(RandomView view) {
    return view.columns("A", 0).stream().map(Term::aql).collect(joining(", "));
  }

  /** The first column, with an aggregate of the rows that have it. */
  static RandomView aggregated(Draft draft, RandomView view) {
    boolean counts = draft.choices.oneIn(2);
    int last = view.spans - 1;
    return draft.view(
        1,
        2,
        new Rule(
            "select A.c0, "
                + (counts ? "Count(*)" : "Max(GetLength(A.c" + last + "))")
                + " as c1 from "
                + view.name
                + " A group by A.c0",
            text ->
                view.rows(text).stream()
                    .map(
                        row -> {
                          List<List<Object>> group =
                              Bag.stream(view.rows(text))
                                  .filter(other -> Objects.equals(other.get(0), row.get(0)))
                                  .toList();
                          return Arrays.asList(
                              row.get(0),
                              counts
                                  ? (Object) group.size()
                                  : group.stream()
                                      .map(other -> (Span) other.get(last))
                                      .filter(Objects::nonNull)
                                      .map(span -> span.end() - span.begin())
                                      .max(Integer::compare)
                                      .orElse(null));
                        })
                    .collect(Collectors.toSet()),
            view::example));
  }

  /** The first column, with the number of rows of another view. */
  static RandomView counted(Draft draft, RandomView view) {
    RandomView other =
        draft.choices.oneIn(2) ? view : RandomViews.view(draft, 1, draft.choices.below(2));
    return draft.view(
        1,
        2,
        new Rule(
            "select A.c0, B.c1 from "
                + view.name
                + " A, (select Count(*) as c1 from "
                + other.name
                + ") B",
            text ->
                Bag.of(
                    view.rows(text).stream()
                        .map(
                            row ->
                                Arrays.asList(
                                    row.get(0), (int) Bag.stream(other.rows(text)).count()))),
            random -> Documents.mixed(random, view.example(random), other.example(random))));
  }
}
