package dev.aqlc.testing;

import static dev.aqlc.testing.RandomViews.Dialect.CORE;
import static dev.aqlc.testing.RandomViews.Dialect.SYSTEMT;

import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Ways to finish an output view by giving it a label: a last column that is not a span. */
final class RandomLabels {
  static final Menu<RandomView, RandomView> MENU =
      new Menu<RandomView, RandomView>()
          .with("no label", CORE, 12, (draft, view) -> view)
          .with("text column", SYSTEMT, 1, RandomLabels::withText)
          .with("integer column", SYSTEMT, 1, RandomLabels::numbered)
          .with("consolidate with labels", SYSTEMT, 1, RandomLabels::ranked)
          .with("computed column", SYSTEMT, 4, RandomLabels::computed)
          .with("aggregate of a group", SYSTEMT, 1, RandomRuns::aggregated)
          .with("count of a view", SYSTEMT, 1, RandomRuns::counted)
          .with("table", SYSTEMT, 1, RandomLabels::lookedUp)
          .with("label of the document", SYSTEMT, 1, RandomLabels::named)
          .with("nearly equal rows", SYSTEMT, 1, RandomLabels::nearlyEqualRows);

  private RandomLabels() {}

  private static RandomView withText(Draft draft, RandomView view) {
    List<Term<Span>> columns = view.columns("A", 0);
    List<Term<?>> items = List.of(columns.get(0), RandomScalars.TEXTS.draw(draft, columns));
    return draft.view(1, 2, Queries.select(items, List.of(view), List.of()));
  }

  /** Mostly from the last column, which then need not be the edited one. */
  private static RandomView computed(Draft draft, RandomView view) {
    List<Term<Span>> columns = view.columns("A", 0);
    Term<?> label =
        RandomScalars.COMPUTED.draw(
            draft,
            draft.choices.oneIn(3) ? columns : columns.subList(columns.size() - 1, columns.size()));
    return draft.view(
        1, 2, Queries.select(List.of(columns.get(0), label), List.of(view), List.of()));
  }

  private static RandomView lookedUp(Draft draft, RandomView view) {
    Map<String, Integer> entries = Map.of("a", 1, "b", draft.choices.between(1, 2));
    String table =
        draft.create(
            "table", "(k Text, v Integer) as values ('a', 1), ('b', " + entries.get("b") + ")");
    int key = view.spans - 1;
    return draft.view(
        1,
        2,
        new Rule(
            "select A.c0, T.v as c1 from "
                + view.name
                + " A, "
                + table
                + " T where Equals(GetText(A.c"
                + key
                + "), T.k)",
            text ->
                Bag.of(
                    view.rows(text).stream()
                        .filter(
                            row ->
                                row.get(key) instanceof Span span
                                    && entries.containsKey(span.textIn(text)))
                        .map(
                            row ->
                                Arrays.asList(
                                    row.get(0), entries.get(((Span) row.get(key)).textIn(text))))),
            view::example));
  }

  private static RandomView named(Draft draft, RandomView view) {
    return draft.view(
        1,
        2,
        new Rule(
            "select A.c0, D.label as c1 from " + view.name + " A, Document D",
            text -> Bag.of(view.rows(text).stream().map(row -> Arrays.asList(row.get(0), ""))),
            view::example));
  }

  /** The union of the view and another, each with a number. */
  private static RandomView numbered(Draft draft, RandomView view) {
    List<Rule> operands = new ArrayList<>();
    for (RandomView input : List.of(view, RandomViews.view(draft, view.width, 0))) {
      List<Term<?>> items = new ArrayList<>(input.columns("A", 0));
      items.add(RandomScalars.INTEGERS.draw(draft, input.columns("A", 0)));
      operands.add(Queries.select(items, List.of(input), List.of()));
    }
    return draft.view(view.spans, view.width + 1, Queries.union(operands));
  }

  private static RandomView ranked(Draft draft, RandomView view) {
    RandomView input = numbered(draft, view);
    int priority = draft.choices.pick(List.of(0, 1, -1));
    String policy = priority == 0 ? RandomOperators.policy(draft) : "LeftToRight";
    return draft.view(input.spans, input.width, Queries.consolidate(input, policy, priority));
  }

  /**
   * A union whose rows can become one when a value is emptied. Its operands take one column of the
   * view, an empty span at either end of it, or null. Their labels are a constant, a copy of a
   * column's text, or null, so that cells of different kinds can be equal.
   */
  static RandomView nearlyEqualRows(Draft draft, RandomView view) {
    Choices choices = draft.choices;
    List<Term<Span>> columns = new ArrayList<>(view.columns("A", 0));
    Term<Span> value = columns.remove(choices.below(columns.size()));
    Term<Span> copied = columns.isEmpty() ? value : columns.get(0);
    List<Term<Span>> edges =
        List.of(RandomScalars.beside(value, true), RandomScalars.beside(value, false));
    boolean apart = choices.oneIn(2);
    List<Rule> operands = new ArrayList<>();
    for (int count = choices.between(2, 3); operands.size() < count; ) {
      boolean holdsValue = operands.isEmpty();
      Term<Span> span = holdsValue ? value : choices.pick(edges);
      List<Term<?>> items = new ArrayList<>(List.of(span));
      if (apart) {
        items.add(holdsValue ? 1 : 0, Term.constant(null));
      }
      items.add(label(draft, copied));
      operands.add(Queries.select(items, List.of(view), List.of()));
    }
    int spans = apart ? 2 : 1;
    return draft.view(spans, spans + 1, Queries.union(operands));
  }

  private static Term<String> label(Draft draft, Term<Span> copied) {
    if (draft.choices.oneIn(8)) {
      return Term.constant(null);
    }
    return draft.choices.oneIn(2)
        ? RandomScalars.text("GetText", copied)
        : RandomScalars.textConstant(draft);
  }
}
