package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static dev.aqlc.function.Parameter.span;

import dev.aqlc.function.Parameter.Kind;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.syntax.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The predicates. Each stands for a {@link Filter}, which joins can plan around. */
final class Predicates {
  private static final Parameter VALUE = Parameter.of(Kind.VALUE, "value");
  private static final Parameter PREDICATE = Parameter.of(Kind.PREDICATE, "predicate");
  private static final Parameter FLAGS = Parameter.of(Kind.STRING, "flags").optional();
  private static final Parameter DICTIONARY = Parameter.of(Kind.STRING, "dictionary");
  private static final Parameter SEARCHED = Parameter.of(Kind.TEXT, "span");

  static final List<Builtin> ALL =
      List.of(
          declare(
                  "Equals",
                  "Two spans have the same offsets, or two other values are equal. A span equals no"
                      + " text.",
                  Parameter.of(Kind.VALUE, "a"),
                  Parameter.of(Kind.VALUE, "b"))
              .test("unless both are texts of the document", Predicates::equality),
          order("Contains", "The first span covers the second.", Filter.Order.CONTAINS),
          order(
              "Overlaps",
              "The spans are equal, or one begins inside the other.",
              Filter.Order.OVERLAPS),
          follows(
              "Follows",
              "The second span begins `min` to `max` characters after the first ends.",
              false),
          follows(
              "FollowsTok",
              "The second span begins `min` to `max` tokens after the first ends.",
              true),
          regex("MatchesRegex", "The regex matches the whole text.", true),
          regex("ContainsRegex", "The regex matches somewhere in the text.", false),
          dictionary("MatchesDict", "An entry matches all the tokens of the text.", true),
          dictionary("ContainsDict", "An entry matches somewhere in the text.", false),
          declare(
                  "ContainsDicts",
                  "An entry of one of the dictionaries matches somewhere in the text.",
                  DICTIONARY.several(),
                  FLAGS,
                  SEARCHED)
              .test("yes", Predicates::anyDictionary),
          declare("And", "All are true.", PREDICATE.several())
              .test("yes", call -> new Filter.Junction(true, call.predicates(0), call.range())),
          declare("Or", "At least one is true.", PREDICATE.several())
              .test("yes", call -> new Filter.Junction(false, call.predicates(0), call.range())),
          declare("Not", "The predicate is false.", PREDICATE)
              .test("yes", call -> new Filter.Not(call.predicates(0).get(0), call.range())),
          declare("IsNull", "The value is null.", VALUE)
              .test("yes", call -> new Filter.IsNull(call.scalar(0), call.range())),
          declare("NotNull", "The value is not null.", VALUE)
              .test(
                  "yes",
                  call ->
                      new Filter.Not(
                          new Filter.IsNull(call.scalar(0), call.range()), call.range())));

  private Predicates() {}

  private static Filter equality(Invocation call) {
    Scalar first = call.scalar(0);
    Scalar second = call.scalar(1);
    return first.type() == Type.SPAN && second.type() == Type.SPAN
        ? new Filter.Spans(Filter.Order.EQUALS, first, second, call.range())
        : new Filter.SameValue(first, second, call.range());
  }

  private static Builtin order(String name, String summary, Filter.Order order) {
    return declare(name, summary, span("span"), span("span"))
        .test("yes", call -> new Filter.Spans(order, call.scalar(0), call.scalar(1), call.range()));
  }

  private static Builtin follows(String name, String summary, boolean inTokens) {
    return declare(
            name,
            summary,
            span("span"),
            span("span"),
            Parameter.of(Kind.NUMBER, "min"),
            Parameter.of(Kind.NUMBER, "max"))
        .test(
            "yes",
            call ->
                new Filter.Follows(
                    call.scalar(0),
                    call.scalar(1),
                    inTokens,
                    inTokens ? Math.max(0, call.number(2)) : call.number(2),
                    call.number(3),
                    call.range()));
  }

  private static Builtin regex(String name, String summary, boolean whole) {
    return declare(name, summary, Parameter.of(Kind.REGEX, "regex"), FLAGS, SEARCHED)
        .test(
            "yes",
            call -> {
              Formula formula = call.regex(0, flags(call));
              return new Filter.Finds(
                  List.of(whole ? Formula.whole(formula.regex()) : formula),
                  call.scalar(2),
                  false,
                  call.range());
            });
  }

  private static Builtin dictionary(String name, String summary, boolean whole) {
    return declare(name, summary, DICTIONARY, FLAGS, SEARCHED)
        .test(
            "yes",
            call ->
                new Filter.Finds(
                    List.of(call.dictionary(call.strings(0).get(0), flags(call))),
                    call.scalar(2),
                    whole,
                    call.range()));
  }

  /** Only its text tells the flags from one more dictionary. */
  private static Filter anyDictionary(Invocation call) {
    List<Name> strings = call.strings(0);
    Name last = strings.get(strings.size() - 1);
    Name flags = strings.size() > 1 && Lookup.isCaseFlag(last.text()) ? last : null;
    return new Filter.Finds(
        strings.stream()
            .limit(strings.size() - (flags == null ? 0L : 1L))
            .<Extractor>map(name -> call.dictionary(name, flags))
            .toList(),
        call.scalar(2),
        false,
        call.range());
  }

  private static @Nullable Name flags(Invocation call) {
    return call.strings(1).stream().findFirst().orElse(null);
  }
}
