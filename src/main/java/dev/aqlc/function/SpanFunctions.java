package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static dev.aqlc.function.Parameter.span;

import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.GapRule;
import dev.aqlc.plan.GapRule.Fact;
import dev.aqlc.plan.Markup;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.ScalarFunction.Arguments;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that give a span. */
public final class SpanFunctions {
  private static final Parameter IGNORE_ORDER =
      Parameter.of(Parameter.Kind.FLAG, "IgnoreOrder").optional();
  private static final Parameter SIZE = Parameter.of(Parameter.Kind.SIZE, "n");

  private static final ScalarFunction COMBINE =
      new ScalarFunction(
          "CombineSpans",
          in -> in.together(0, 1) ? in.span(0).combine(in.span(1)) : null,
          arguments ->
              new FunctionGraph.ByOrder("combine", spans -> spans.get(0).combine(spans.get(1))),
          ScalarFunction.Reads.PLACES);

  /** It reads more than its value: a text that equals the document's is the document's. */
  private static final ScalarFunction OF_TEXT =
      new ScalarFunction(
          "a span of another text",
          in -> in.excerpt(0),
          arguments -> FunctionGraph.OPAQUE,
          ScalarFunction.Reads.PLACES);

  static final List<Builtin> ALL =
      List.of(
          declare(
                  "CombineSpans",
                  "The least span that covers both, in either order.",
                  IGNORE_ORDER,
                  span("span"),
                  span("span"))
              .value("yes", call -> combine(call.scalar(1), call.scalar(2), call.range())),
          declare(
                  "SpanBetween",
                  "From the end of the first span to the start of the second, or empty. With the"
                      + " flag, either may come first.",
                  IGNORE_ORDER,
                  span("span"),
                  span("span"))
              .computes(
                  Type.SPAN,
                  in -> in.together(1, 2) ? in.span(1).between(in.span(2), in.flag(0)) : null,
                  SpanFunctions::between),
          declare(
                  "SpanIntersection",
                  "What two spans share: empty if they touch, and null if they are apart.",
                  span("span"),
                  span("span"))
              .computes(
                  Type.SPAN,
                  in -> in.together(0, 1) ? intersection(in.span(0), in.span(1)) : null,
                  arguments ->
                      new FunctionGraph.ByOrder(
                          "intersection", spans -> intersection(spans.get(0), spans.get(1)))),
          declare(
                  "Remap",
                  "The span of the source that a span of detagged text came from. Any other span"
                      + " stays as it is.",
                  span("span"))
              .computes(Type.SPAN, in -> remap(in.excerpt(0))),
          context(
              "LeftContext",
              "The `n` characters before a span, or as many as there are.",
              true,
              false),
          context(
              "RightContext",
              "The `n` characters after a span, or as many as there are.",
              false,
              false),
          context(
              "LeftContextTok",
              "From the start of the `n`th token before a span up to the span.",
              true,
              true),
          context(
              "RightContextTok",
              "From a span to the end of the `n`th token after it.",
              false,
              true));

  private SpanFunctions() {}

  /** A text as the span that covers it, in a text of its own. Any other scalar stays as it is. */
  public static Scalar ofText(Scalar value) {
    return value.type() == Type.TEXT
        ? new Scalar.Call(OF_TEXT, List.of(value), Type.SPAN, value.range())
        : value;
  }

  private static @Nullable Span intersection(Span first, Span second) {
    int begin = Math.max(first.begin(), second.begin());
    int end = Math.min(first.end(), second.end());
    return begin <= end ? new Span(begin, end) : null;
  }

  private static Excerpt remap(Excerpt span) {
    Markup markup = span.host().markup();
    return markup == null ? span : markup.remap(span.span());
  }

  /** A call of CombineSpans. */
  public static Scalar combine(Scalar first, Scalar second, SourceRange range) {
    return new Scalar.Call(COMBINE, List.of(first, second), Type.SPAN, range);
  }

  /** A call of one of the four context functions. */
  public static Scalar context(
      Scalar span, boolean left, boolean inTokens, int size, SourceRange range) {
    return new Scalar.Call(
        new ScalarFunction(
            "Context",
            in -> context(in, left, inTokens),
            arguments -> contextGraph(arguments, left, inTokens),
            ScalarFunction.Reads.PLACES),
        List.of(span, new Scalar.Constant(size, Type.INTEGER, range)),
        Type.SPAN,
        range);
  }

  private static Builtin context(String name, String summary, boolean left, boolean inTokens) {
    return declare(name, summary, span("span"), SIZE)
        .computes(
            Type.SPAN,
            in -> context(in, left, inTokens),
            arguments -> contextGraph(arguments, left, inTokens));
  }

  private static Span context(Arguments in, boolean left, boolean inTokens) {
    Span span = in.span(0);
    int n = in.integer(1);
    return left
        ? new Span(
            /* begin= */ inTokens && n > 0
                ? tokensBack(in.tokens(), span.begin(), n)
                : Math.max(0, span.begin() - n),
            /* end= */ span.begin())
        : new Span(
            /* begin= */ span.end(),
            /* end= */ inTokens && n > 0
                ? tokensOn(in, span.end(), n)
                : (int) Math.min(in.textLength(), (long) span.end() + n));
  }

  /** With too few tokens before it, a left context stops at the first one. */
  private static int tokensBack(Tokens tokens, int from, int n) {
    int before = tokens.beginningBefore(from);
    return before == 0 ? from : tokens.begin(Math.max(0, before - n));
  }

  /** With too few tokens after it, a right context runs to the end of the text. */
  private static int tokensOn(Arguments in, int from, int n) {
    long last = in.tokens().endedBy(from) + (long) n - 1;
    return last < in.tokens().size() ? in.tokens().end((int) last) : in.textLength();
  }

  private static FunctionGraph contextGraph(
      List<Scalar> arguments, boolean left, boolean inTokens) {
    if (!(arguments.get(1) instanceof Scalar.Constant size && size.value() instanceof Integer n)) {
      return FunctionGraph.OPAQUE;
    }
    if (!inTokens || n == 0) {
      Fact edge = left ? Fact.AT_TEXT_START : Fact.AT_TEXT_END;
      return new FunctionGraph.Beside(
          left, GapRule.of(false, n, gap -> gap.size() == n || gap.is(edge), edge));
    }
    return new FunctionGraph.Beside(
        left,
        left
            ? GapRule.of(
                true,
                n,
                gap ->
                    gap.size() == 0
                        ? gap.is(Fact.EMPTY) && !gap.is(Fact.TOKENS_BEFORE)
                        : gap.is(Fact.STARTS_A_TOKEN)
                            && (gap.size() == n || !gap.is(Fact.TOKENS_BEFORE)),
                Fact.EMPTY,
                Fact.TOKENS_BEFORE,
                Fact.STARTS_A_TOKEN)
            : GapRule.of(
                true,
                n,
                gap -> gap.size() == n ? gap.is(Fact.ENDS_A_TOKEN) : gap.is(Fact.AT_TEXT_END),
                Fact.ENDS_A_TOKEN,
                Fact.AT_TEXT_END));
  }

  private static FunctionGraph between(List<Scalar> arguments) {
    boolean ignoreOrder = Boolean.TRUE.equals(((Scalar.Constant) arguments.get(0)).value());
    return new FunctionGraph.ByOrder(
        "between " + ignoreOrder, spans -> spans.get(0).between(spans.get(1), ignoreOrder));
  }
}
