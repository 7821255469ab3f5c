package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static dev.aqlc.function.Parameter.span;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.function.Parameter.Kind;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import dev.aqlc.syntax.Expression;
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
                  "Two spans have the same offsets, or two other values are equal. The first"
                      + " decides how a span and a text compare: `Equals(text, span)` reads the"
                      + " span's text, but in `Equals(span, text)` a span of the document equals no"
                      + " text.",
                  Parameter.of(Kind.VALUE, "a"),
                  Parameter.of(Kind.VALUE, "b"))
              .test(
                  "unless both are texts of the document, or one is not decided",
                  Predicates::equality),
          declare(
                  "GreaterThan",
                  "The first comes after the second, in the order of `order by`.",
                  Parameter.of(Kind.VALUE, "a"),
                  Parameter.of(Kind.VALUE, "b"))
              .test(
                  "on spans, constants, and what the functions of numbers allow",
                  Predicates::greater),
          declare(
                  "ContainedWithin",
                  "The second span covers the first.",
                  span("span"),
                  span("span"))
              .test(
                  "yes",
                  call ->
                      new Filter.Spans(
                          Filter.Order.CONTAINS, call.scalar(1), call.scalar(0), call.range())),
          followedBy("FollowedBy", "`Follows`, with the spans swapped.", false),
          followedBy("FollowedByTok", "`FollowsTok`, with the spans swapped.", true),
          declare(
                  "ContainsText",
                  "The text of the second occurs in that of the first.",
                  SEARCHED,
                  SEARCHED)
              .opaque(
                  call -> Type.BOOLEAN,
                  ScalarFunction.Reads.VALUES,
                  in -> in.text(0).contains(in.text(1))),
          declare("OnWordBoundaries", "No ASCII letter or digit touches the span.", span("span"))
              .computes(
                  Type.BOOLEAN,
                  in ->
                      !isWordCharacter(in.host().content(), in.span(0).begin() - 1)
                          && !isWordCharacter(in.host().content(), in.span(0).end())),
          declare("True", "True.")
              .value("yes", call -> new Scalar.Constant(true, Type.BOOLEAN, call.range())),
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
                  "An entry of one of the dictionaries matches somewhere in the text. In place of"
                      + " the flags, `true` ignores case and `false` heeds it.",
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
    Scalar first = call.compared(0);
    Scalar second = likeFirst(first, call.compared(1));
    return first.type() == Type.SPAN
            && (second.type() == Type.SPAN || second.type() == Type.DOCUMENT)
        ? new Filter.Spans(Filter.Order.EQUALS, first, second, call.range())
        : new Filter.SameValue(first, second, call.range());
  }

  private static Filter greater(Invocation call) {
    Scalar first = call.compared(0);
    Scalar second =
        first.type() == Type.SPAN
            ? SpanFunctions.ofText(call.scalar(1))
            : likeFirst(first, call.scalar(1));
    if (first.type().unite(second.type()) == null
        && !(first.type().isNumber() && second.type().isNumber())) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(second.range(), "this is " + second.type()),
              "these values cannot be compared")
          .label(first.range(), "this is " + first.type())
          .raise();
    }
    return new Filter.Greater(first, second, call.range());
  }

  /** As in SystemT, a span that is compared with a text before it is read as its text. */
  private static Scalar likeFirst(Scalar first, Scalar second) {
    return first.type().isText() && second.type() == Type.SPAN
        ? new Scalar.Text(second, second.range())
        : second;
  }

  private static boolean isWordCharacter(String text, int at) {
    return at >= 0
        && at < text.length()
        && text.charAt(at) < 0x80
        && Character.isLetterOrDigit(text.charAt(at));
  }

  private static Builtin order(String name, String summary, Filter.Order order) {
    return declare(name, summary, span("span"), span("span"))
        .test("yes", call -> new Filter.Spans(order, call.scalar(0), call.scalar(1), call.range()));
  }

  private static Builtin follows(String name, String summary, boolean inTokens) {
    return distance(name, summary, inTokens, 0);
  }

  private static Builtin followedBy(String name, String summary, boolean inTokens) {
    return distance(name, summary, inTokens, 1);
  }

  private static Builtin distance(String name, String summary, boolean inTokens, int earlier) {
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
                    call.scalar(earlier),
                    call.scalar(1 - earlier),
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
    List<Name> strings = call.written(0).stream().map(Predicates::nameOrFlag).toList();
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

  private static Name nameOrFlag(Expression argument) {
    Object value = argument instanceof Expression.Literal literal ? literal.value() : null;
    if (!(value instanceof String || value instanceof Boolean)) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT, argument.range(), "a string in single quotes is needed here")
          .raise();
    }
    return new Name(
        value instanceof Boolean ignoresCase
            ? (ignoresCase ? "IgnoreCase" : "Exact")
            : value.toString(),
        argument.range());
  }

  private static @Nullable Name flags(Invocation call) {
    return call.strings(1).stream().findFirst().orElse(null);
  }
}
