package dev.aqlc.testing;

import static dev.aqlc.testing.RandomViews.Dialect.CORE;
import static dev.aqlc.testing.RandomViews.Dialect.SYSTEMT;

import dev.aqlc.plan.Span;
import java.util.List;

/** Scalar functions, in a menu for each type that they give. Each is made from the span columns. */
final class RandomScalars {
  static final Menu<List<Term<Span>>, Term<Span>> SPANS =
      new Menu<List<Term<Span>>, Term<Span>>()
          .with("column", CORE, 12, RandomScalars::column)
          .with("CombineSpans", SYSTEMT, 2, RandomScalars::combine)
          .with("SpanBetween", SYSTEMT, 2, RandomScalars::between)
          .with("character context", SYSTEMT, 1, (draft, columns) -> context(draft, columns, ""))
          .with("token context", SYSTEMT, 1, (draft, columns) -> context(draft, columns, "Tok"));

  static final Menu<List<Term<Span>>, Term<String>> TEXTS =
      new Menu<List<Term<Span>>, Term<String>>()
          .with("text constant", SYSTEMT, 2, (draft, columns) -> textConstant(draft))
          .with("GetText", CORE, 1, (draft, columns) -> text("GetText", span(draft, columns)))
          .with(
              "GetString", SYSTEMT, 1, (draft, columns) -> text("GetString", span(draft, columns)));

  static final Menu<List<Term<Span>>, Term<Integer>> INTEGERS =
      new Menu<List<Term<Span>>, Term<Integer>>()
          .with("integer", SYSTEMT, 1, (draft, columns) -> Term.constant(draft.choices.below(2)));

  private RandomScalars() {}

  static Term<Span> span(Draft draft, List<Term<Span>> columns) {
    return SPANS.draw(draft, columns);
  }

  static Term<String> text(String function, Term<Span> span) {
    return Term.call(function + "(#)", span, Span::textIn);
  }

  static Term<String> textConstant(Draft draft) {
    return Term.constant(draft.choices.pick("a", "a", "a", "b", ""));
  }

  /** The empty span at one end of another. */
  static Term<Span> beside(Term<Span> span, boolean left) {
    return context(span, left, "", 0);
  }

  private static Term<Span> column(Draft draft, List<Term<Span>> columns) {
    return draft.choices.pick(columns);
  }

  private static Term<Span> combine(Draft draft, List<Term<Span>> columns) {
    return Term.call(
        "CombineSpans('IgnoreOrder', #, #)",
        column(draft, columns),
        column(draft, columns),
        (x, y, text) -> new Span(Math.min(x.begin(), y.begin()), Math.max(x.end(), y.end())));
  }

  private static Term<Span> between(Draft draft, List<Term<Span>> columns) {
    boolean anyOrder = draft.choices.oneIn(2);
    return Term.call(
        anyOrder ? "SpanBetween('IgnoreOrder', #, #)" : "SpanBetween(#, #)",
        column(draft, columns),
        column(draft, columns),
        (x, y, text) ->
            anyOrder && y.end() < x.begin()
                ? new Span(y.end(), x.begin())
                : new Span(x.end(), Math.max(x.end(), y.begin())));
  }

  private static Term<Span> context(Draft draft, List<Term<Span>> columns, String unit) {
    return context(column(draft, columns), draft.choices.oneIn(2), unit, draft.choices.below(3));
  }

  private static Term<Span> context(Term<Span> span, boolean left, String unit, int size) {
    return Term.call(
        (left ? "Left" : "Right") + "Context" + unit + "(#, " + size + ")",
        span,
        (x, text) -> Naive.context(x, left, !unit.isEmpty(), size, text));
  }
}
