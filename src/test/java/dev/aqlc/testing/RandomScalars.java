package dev.aqlc.testing;

import static dev.aqlc.testing.RandomViews.Dialect.CORE;
import static dev.aqlc.testing.RandomViews.Dialect.SYSTEMT;

import dev.aqlc.plan.Span;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Scalar functions, in a menu for each type that they give. Each is made from the span columns. */
final class RandomScalars {
  static final Menu<List<Term<Span>>, Term<Span>> SPANS =
      new Menu<List<Term<Span>>, Term<Span>>()
          .with("column", CORE, 20, RandomScalars::column)
          .with("Chomp", SYSTEMT, 1, RandomScalars::chomp)
          .with("SubSpanTok", SYSTEMT, 1, RandomScalars::tokens)
          .with("SpanIntersection", SYSTEMT, 1, RandomScalars::intersection)
          .with(
              "case of spans",
              SYSTEMT,
              1,
              (draft, columns) ->
                  choice(
                      draft,
                      columns,
                      column(draft, columns),
                      draft.choices.oneIn(3) ? Term.constant(null) : column(draft, columns)))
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

  static final Menu<List<Term<Span>>, Term<Integer>> MEASURES =
      new Menu<List<Term<Span>>, Term<Integer>>()
          .with(
              "GetLength",
              SYSTEMT,
              2,
              (draft, columns) ->
                  Term.call("GetLength(#)", span(draft, columns), (x, text) -> x.end() - x.begin()))
          .with(
              "GetLengthTok",
              SYSTEMT,
              1,
              (draft, columns) ->
                  Term.call(
                      "GetLengthTok(#)",
                      span(draft, columns),
                      (x, text) -> Naive.tokens(x.textIn(text)).size()))
          .with(
              "GetBegin",
              SYSTEMT,
              1,
              (draft, columns) ->
                  Term.call("GetBegin(#)", span(draft, columns), (x, text) -> x.begin()))
          .with(
              "GetEnd",
              SYSTEMT,
              1,
              (draft, columns) ->
                  Term.call("GetEnd(#)", span(draft, columns), (x, text) -> x.end()));

  static final Menu<List<Term<Span>>, Term<?>> COMPUTED =
      new Menu<List<Term<Span>>, Term<?>>()
          .with("ToLowerCase", SYSTEMT, 2, (draft, columns) -> lower(span(draft, columns)))
          .with("a measure as a column", SYSTEMT, 2, MEASURES::draw)
          .with(
              "a predicate as a column",
              SYSTEMT,
              2,
              (draft, columns) -> RandomPredicates.FILTERS.draw(draft, columns))
          .with(
              "case of texts",
              SYSTEMT,
              1,
              (draft, columns) ->
                  choice(draft, columns, TEXTS.draw(draft, columns), TEXTS.draw(draft, columns)));

  private RandomScalars() {}

  static Term<String> lower(Term<Span> span) {
    return Term.call("ToLowerCase(#)", span, (x, text) -> x.textIn(text).toLowerCase(Locale.ROOT));
  }

  private static <T> Term<T> choice(
      Draft draft, List<Term<Span>> columns, Term<T> first, Term<T> second) {
    Term<Boolean> test = RandomPredicates.FILTERS.draw(draft, columns);
    return new Term<>(
        "case when " + test.aql() + " then " + first.aql() + " else " + second.aql(),
        (row, text) -> (Objects.equals(test.on(row, text), true) ? first : second).on(row, text));
  }

  private static Term<Span> chomp(Draft draft, List<Term<Span>> columns) {
    return Term.call(
        "Chomp(#)",
        column(draft, columns),
        (x, text) -> {
          int begin = x.end() - x.textIn(text).stripLeading().length();
          return new Span(begin, begin + x.textIn(text).strip().length());
        });
  }

  private static Term<Span> tokens(Draft draft, List<Term<Span>> columns) {
    int first = draft.choices.below(3);
    int last = draft.choices.below(3);
    return Term.call(
        "SubSpanTok(#, " + first + ", " + last + ")",
        column(draft, columns),
        (x, text) -> {
          List<Span> all = Naive.tokens(x.textIn(text));
          List<Span> rest = all.stream().skip(Math.max(first - 1, 0)).toList();
          int begin =
              !rest.isEmpty()
                  ? rest.get(0).begin()
                  : all.isEmpty() ? 0 : all.get(all.size() - 1).end();
          return new Span(
              x.begin() + begin,
              x.begin() + all.stream().limit(last).mapToInt(Span::end).reduce(begin, Math::max));
        });
  }

  private static Term<Span> intersection(Draft draft, List<Term<Span>> columns) {
    return Term.call(
        "SpanIntersection(#, #)",
        column(draft, columns),
        column(draft, columns),
        (x, y, text) ->
            x.end() < y.begin() || y.end() < x.begin()
                ? null
                : new Span(Math.max(x.begin(), y.begin()), Math.min(x.end(), y.end())));
  }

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
