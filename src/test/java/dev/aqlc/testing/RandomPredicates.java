package dev.aqlc.testing;

import static dev.aqlc.testing.RandomViews.Dialect.CORE;
import static dev.aqlc.testing.RandomViews.Dialect.SYSTEMT;

import dev.aqlc.plan.Span;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Predicates: those that join two spans, those that test a row, and the connectives. */
final class RandomPredicates {
  /** The arguments of a predicate on two spans. */
  record Pair(Term<Span> first, Term<Span> second) {
    Term<Boolean> call(String form, Term.Binary<Span, Span, Boolean> meaning) {
      return Term.call(form, first, second, meaning);
    }
  }

  static final Menu<Pair, Term<Boolean>> RELATIONS =
      new Menu<Pair, Term<Boolean>>()
          .with(
              "Equals on spans",
              CORE,
              1,
              (draft, pair) -> pair.call("Equals(#, #)", (x, y, text) -> x.equals(y)))
          .with(
              "Contains",
              SYSTEMT,
              1,
              (draft, pair) -> pair.call("Contains(#, #)", (x, y, text) -> Naive.covers(x, y)))
          .with(
              "Overlaps",
              SYSTEMT,
              1,
              (draft, pair) -> pair.call("Overlaps(#, #)", (x, y, text) -> Naive.overlaps(x, y)))
          .with(
              "GreaterThan on spans",
              SYSTEMT,
              1,
              (draft, pair) ->
                  pair.call(
                      "GreaterThan(#, #)", (x, y, text) -> NaiveOrder.CELLS.compare(x, y) > 0))
          .with("Follows", SYSTEMT, 1, RandomPredicates::follows)
          .with("FollowsTok", SYSTEMT, 2, RandomPredicates::followsTok);

  static final Menu<List<Term<Span>>, Term<Boolean>> TESTS =
      new Menu<List<Term<Span>>, Term<Boolean>>()
          .with("string selection", CORE, 1, RandomPredicates::stringSelection)
          .with("Equals on texts", SYSTEMT, 1, RandomPredicates::sameText)
          .with(
              "MatchesRegex",
              SYSTEMT,
              1,
              (draft, columns) -> regex(draft, columns, "MatchesRegex", Matcher::matches))
          .with(
              "ContainsRegex",
              SYSTEMT,
              1,
              (draft, columns) -> regex(draft, columns, "ContainsRegex", Matcher::find))
          .with("ContainsDict", SYSTEMT, 1, RandomPredicates::containsDict)
          .with("MatchesDict", SYSTEMT, 1, RandomPredicates::matchesDict)
          .with("numbers compared", SYSTEMT, 3, RandomPredicates::numbers)
          .with(
              "a test of a computed text",
              SYSTEMT,
              2,
              (draft, columns) ->
                  equal(
                      RandomScalars.lower(RandomScalars.span(draft, columns)),
                      RandomScalars.textConstant(draft)))
          .with(
              "ContainsText",
              SYSTEMT,
              1,
              (draft, columns) ->
                  Term.call(
                      "ContainsText(#, #)",
                      RandomScalars.span(draft, columns),
                      RandomScalars.TEXTS.draw(draft, columns),
                      (x, y, text) -> x.textIn(text).contains(y)))
          .with("null test", SYSTEMT, 1, RandomPredicates::nullTest)
          .with("relation within a row", SYSTEMT, 1, RandomPredicates::related);

  static final Menu<List<Term<Span>>, Term<Boolean>> FILTERS =
      new Menu<List<Term<Span>>, Term<Boolean>>()
          .with("plain test", CORE, 8, TESTS::draw)
          .with(
              "Not",
              SYSTEMT,
              2,
              (draft, columns) -> Term.call("Not(#)", TESTS.draw(draft, columns), (p, text) -> !p))
          .with("And", SYSTEMT, 1, (draft, columns) -> junction(draft, columns, "And", false))
          .with("Or", SYSTEMT, 1, (draft, columns) -> junction(draft, columns, "Or", true));

  private RandomPredicates() {}

  private static Term<Boolean> follows(Draft draft, Pair pair) {
    int min = draft.choices.pick(List.of(0, 0, 0, 1, -2, -1));
    int max = draft.choices.between(min, min + 2);
    return pair.call(
        "Follows(#, #, " + min + ", " + max + ")",
        (x, y, text) -> y.begin() - x.end() >= min && y.begin() - x.end() <= max);
  }

  private static Term<Boolean> followsTok(Draft draft, Pair pair) {
    int min = draft.choices.oneIn(4) ? 1 : 0;
    int max = draft.choices.between(min, min + 2);
    return pair.call(
        "FollowsTok(#, #, " + min + ", " + max + ")",
        (x, y, text) -> Naive.followsTok(x, y, min, max, text));
  }

  private static Term<Boolean> stringSelection(Draft draft, List<Term<Span>> columns) {
    return equal(
        RandomScalars.text("GetText", RandomScalars.span(draft, columns)),
        RandomScalars.text("GetText", RandomScalars.span(draft, columns)));
  }

  private static Term<Boolean> numbers(Draft draft, List<Term<Span>> columns) {
    Term<Integer> measure = RandomScalars.MEASURES.draw(draft, columns);
    Term<Integer> other =
        draft.choices.oneIn(2)
            ? Term.constant(draft.choices.between(-1, 2))
            : RandomScalars.MEASURES.draw(draft, columns);
    List<Term<Integer>> sides =
        draft.choices.oneIn(2) ? List.of(measure, other) : List.of(other, measure);
    return draft.choices.oneIn(2)
        ? equal(sides.get(0), sides.get(1))
        : Term.call("GreaterThan(#, #)", sides.get(0), sides.get(1), (x, y, text) -> x > y);
  }

  private static Term<Boolean> sameText(Draft draft, List<Term<Span>> columns) {
    return equal(
        RandomScalars.TEXTS.draw(draft, columns), RandomScalars.TEXTS.draw(draft, columns));
  }

  private static <T> Term<Boolean> equal(Term<T> a, Term<T> b) {
    return Term.call("Equals(#, #)", a, b, (x, y, text) -> x.equals(y));
  }

  private static Term<Boolean> regex(
      Draft draft, List<Term<Span>> columns, String function, Predicate<Matcher> test) {
    String regex =
        RandomRegexParts.value(draft)
            + (draft.choices.oneIn(2) ? RandomRegexParts.context(draft) : "");
    Pattern pattern = RandomRegexParts.compile(regex);
    return Term.call(
        function + "(/" + regex + "/, #)",
        RandomScalars.span(draft, columns),
        (x, text) -> test.test(pattern.matcher(x.textIn(text))));
  }

  private static Term<Boolean> containsDict(Draft draft, List<Term<Span>> columns) {
    Rule dictionary = RandomExtractions.dictionary(draft);
    return Term.call(
        draft.choices.pick("ContainsDict(", "ContainsDicts(") + dictionary.aql() + ", #)",
        RandomScalars.span(draft, columns),
        (x, text) -> !dictionary.rows().apply(x.textIn(text)).isEmpty());
  }

  private static Term<Boolean> matchesDict(Draft draft, List<Term<Span>> columns) {
    Rule dictionary = RandomExtractions.dictionary(draft);
    return Term.call(
        "MatchesDict(" + dictionary.aql() + ", #)",
        RandomScalars.span(draft, columns),
        (x, text) -> {
          String value = x.textIn(text).strip();
          return dictionary.rows().apply(value).contains(List.of(new Span(0, value.length())));
        });
  }

  private static Term<Boolean> nullTest(Draft draft, List<Term<Span>> columns) {
    boolean wantsNull = draft.choices.oneIn(2);
    Term<Span> span = RandomScalars.span(draft, columns);
    return new Term<>(
        (wantsNull ? "IsNull(" : "NotNull(") + span.aql() + ")",
        (row, text) -> (span.on(row, text) == null) == wantsNull);
  }

  private static Term<Boolean> related(Draft draft, List<Term<Span>> columns) {
    return RELATIONS.draw(
        draft, new Pair(RandomScalars.span(draft, columns), RandomScalars.span(draft, columns)));
  }

  /** Three-valued: one {@code decisive} operand settles the result, and otherwise a null does. */
  private static Term<Boolean> junction(
      Draft draft, List<Term<Span>> columns, String function, boolean decisive) {
    Term<Boolean> p = TESTS.draw(draft, columns);
    Term<Boolean> q = TESTS.draw(draft, columns);
    return new Term<>(
        function + "(" + p.aql() + ", " + q.aql() + ")",
        (row, text) -> {
          List<Boolean> values = Arrays.asList(p.on(row, text), q.on(row, text));
          if (values.contains(decisive)) {
            return decisive;
          }
          return values.contains(null) ? null : !decisive;
        });
  }
}
