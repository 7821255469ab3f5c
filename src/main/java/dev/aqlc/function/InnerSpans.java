package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static dev.aqlc.function.Parameter.span;
import static java.util.Objects.requireNonNull;

import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.GapRule;
import dev.aqlc.plan.GapRule.Fact;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.source.Tokens;
import java.util.List;

/**
 * The functions that give a part of a span. They read the span as a text of its own, so a token
 * that it cuts counts as one.
 */
final class InnerSpans {
  private static final FunctionGraph CHOMPED =
      new FunctionGraph.Inside(
          GapRule.of(
              true,
              0,
              gap -> gap.is(Fact.ENDS_BEFORE_A_TOKEN) || gap.is(Fact.AT_TEXT_END),
              Fact.ENDS_BEFORE_A_TOKEN,
              Fact.AT_TEXT_END),
          GapRule.of(
                  true,
                  1,
                  gap -> gap.size() == 0 ? gap.is(Fact.AT_TEXT_END) : endsLastToken(gap),
                  Fact.AT_TEXT_END,
                  Fact.ENDS_A_TOKEN,
                  Fact.TOKENS_AFTER)
              .saturating());

  static final List<Builtin> ALL =
      List.of(
          declare("Chomp", "The span without the white space at its ends.", span("span"))
              .computes(Type.SPAN, InnerSpans::chomp, arguments -> CHOMPED),
          declare(
                  "SubSpanTok",
                  "From the `first` to the `last` token of a span, counted from 1, or as far as it"
                      + " has tokens.",
                  span("span"),
                  Parameter.of(Parameter.Kind.NUMBER, "first"),
                  Parameter.of(Parameter.Kind.NUMBER, "last"))
              .computes(Type.SPAN, InnerSpans::tokens, InnerSpans::tokensGraph));

  private InnerSpans() {}

  private static Span chomp(ScalarFunction.Arguments in) {
    String text = in.host().content();
    int begin = in.span(0).begin();
    int end = in.span(0).end();
    while (begin < end && Character.isWhitespace(text.charAt(begin))) {
      begin++;
    }
    while (begin < end && Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return new Span(begin, end);
  }

  /** Without tokens it is empty at the span's start, and with too few, empty after the last. */
  private static Span tokens(ScalarFunction.Arguments in) {
    Span span = in.span(0);
    Tokens tokens = new Tokens(in.host().content(), span.begin(), span.end());
    int first = Math.max(1, in.integer(1));
    int last = Math.min(in.integer(2), tokens.size());
    int begin =
        tokens.size() == 0
            ? span.begin()
            : tokens.size() < first ? tokens.end(tokens.size() - 1) : tokens.begin(first - 1);
    return new Span(begin, last < first ? begin : tokens.end(last - 1));
  }

  private static FunctionGraph tokensGraph(List<Scalar> arguments) {
    int first = Math.max(1, number(arguments.get(1)));
    int last = number(arguments.get(2));
    GapRule begin =
        GapRule.of(
            true,
            first - 1,
            gap -> (gap.size() == first - 1 && gap.is(Fact.ENDS_BEFORE_A_TOKEN)) || endsTokens(gap),
            Fact.ENDS_BEFORE_A_TOKEN,
            Fact.EMPTY,
            Fact.ENDS_A_TOKEN,
            Fact.TOKENS_AFTER);
    return new FunctionGraph.Inside(
        begin,
        last < first
            ? begin
            : GapRule.of(
                true,
                last,
                gap -> (gap.size() == last && gap.is(Fact.ENDS_A_TOKEN)) || endsTokens(gap),
                Fact.EMPTY,
                Fact.ENDS_A_TOKEN,
                Fact.TOKENS_AFTER));
  }

  private static int number(Scalar constant) {
    return (Integer) requireNonNull(((Scalar.Constant) constant).value());
  }

  /** At the end of the last token or, if there is none, at the start. */
  private static boolean endsTokens(GapRule.Gap gap) {
    return gap.size() == 0 ? gap.is(Fact.EMPTY) && !gap.is(Fact.TOKENS_AFTER) : endsLastToken(gap);
  }

  private static boolean endsLastToken(GapRule.Gap gap) {
    return gap.is(Fact.ENDS_A_TOKEN) && !gap.is(Fact.TOKENS_AFTER);
  }
}
