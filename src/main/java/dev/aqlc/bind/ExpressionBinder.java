package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.LeftOut;
import dev.aqlc.syntax.Literals;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds scalar functions and predicates, and checks their arguments. */
public final class ExpressionBinder {
  private static final List<String> SCALARS =
      List.of(
          "GetText(span)",
          "GetString(span)",
          "CombineSpans(['IgnoreOrder',] span, span)",
          "SpanBetween(['IgnoreOrder',] span, span)",
          "LeftContext(span, n)",
          "RightContext(span, n)",
          "LeftContextTok(span, n)",
          "RightContextTok(span, n)");
  private static final List<String> PREDICATES =
      List.of(
          "Equals(a, b)",
          "Contains(span, span)",
          "Overlaps(span, span)",
          "Follows(span, span, min, max)",
          "FollowsTok(span, span, min, max)",
          "MatchesRegex(/regex/, ['flags',] span)",
          "ContainsRegex(/regex/, ['flags',] span)",
          "MatchesDict('dictionary', ['flags',] span)",
          "ContainsDict('dictionary', ['flags',] span)",
          "ContainsDicts('dictionary', ..., ['flags',] span)",
          "And(predicate, ...)",
          "Or(predicate, ...)",
          "Not(predicate)",
          "IsNull(value)",
          "NotNull(value)");
  private static final Set<String> LEFT_OUT =
      Set.of(
          "Avg",
          "Count",
          "List",
          "Max",
          "Min",
          "Sum",
          "AutoID",
          "Chomp",
          "ContainedWithin",
          "ContainsText",
          "FollowedBy",
          "FollowedByTok",
          "GetBegin",
          "GetEnd",
          "GetLanguage",
          "GetLemma",
          "GetLength",
          "GetLengthTok",
          "GreaterThan",
          "Remap",
          "SpanIntersection",
          "SubSpanTok",
          "ToLowerCase",
          "True",
          "IntConst",
          "FloatConst",
          "StringConst",
          "BoolConst",
          "NullConst",
          "RegexConst",
          "GetCol",
          "GetDocText",
          "Cast",
          "ToString",
          "HashCode",
          "Xor",
          "ListContains",
          "OnWordBoundaries",
          "Deduplicate",
          "GetElementAt",
          "ListToString",
          "RemoveNulls");

  /** How each built-in function is called, by name. */
  public static final Map<String, String> USAGE =
      Stream.concat(SCALARS.stream(), PREDICATES.stream())
          .collect(
              Collectors.toUnmodifiableMap(
                  usage -> usage.substring(0, usage.indexOf('(')), usage -> usage));

  private final Resources resources;
  private final RowScope scope;

  ExpressionBinder(Resources resources, RowScope scope) {
    this.resources = resources;
    this.scope = scope;
  }

  Scalar scalar(Expression expression) {
    SourceRange range = expression.range();
    if (expression instanceof Expression.Column column) {
      return scope.resolve(column.name()).field(range);
    }
    if (expression instanceof Expression.Literal literal) {
      return new Scalar.Constant(literal.value(), typeOf(literal.value()), range);
    }
    if (!(expression instanceof Expression.Call call)) {
      throw Diagnostic.of(Code.INVALID_ARGUMENT, range, "a regex is not a value").raise();
    }
    String name = call.function().text();
    List<Expression> arguments = call.arguments();
    switch (name) {
      case "GetText", "GetString" -> {
        Scalar value = scalar(arguments(call, 1, 1).get(0));
        if (value.type() != Type.SPAN && value.type() != Type.NULL && !value.type().isText()) {
          throw LeftOut.construct("`" + name + "` of " + value.type() + " values", range).raise();
        }
        return new Scalar.Text(value, range);
      }
      case "CombineSpans", "SpanBetween" -> {
        int first = arguments(call, 2, 3).size() - 2;
        String flag = first == 0 ? "" : string(call, 0).text();
        if (!flag.isEmpty() && !flag.equals("IgnoreOrder")) {
          throw misused(call, arguments.get(0), "the only flag is 'IgnoreOrder'");
        }
        Scalar a = span(arguments.get(first));
        Scalar b = span(arguments.get(first + 1));
        return name.equals("CombineSpans")
            ? new Scalar.Combine(a, b, range)
            : new Scalar.Between(a, b, !flag.isEmpty(), range);
      }
      case "LeftContext", "RightContext", "LeftContextTok", "RightContextTok" -> {
        Scalar span = span(arguments(call, 2, 2).get(0));
        if (integer(call, 1) < 0) {
          throw misused(call, arguments.get(1), "the size of a context cannot be negative");
        }
        return new Scalar.Context(
            span, name.startsWith("Left"), name.endsWith("Tok"), integer(call, 1), range);
      }
      default ->
          throw USAGE.containsKey(name)
              ? LeftOut.construct("a predicate as a value", range).raise()
              : unknown(call.function());
    }
  }

  Scalar span(Expression expression) {
    return requireSpan(scalar(expression));
  }

  static <T extends Scalar> T requireSpan(T scalar) {
    if (scalar.type() == Type.TEXT) {
      throw LeftOut.construct("spans of a text other than the document", scalar.range()).raise();
    }
    if (!scalar.type().isLocated()) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              new Label(scalar.range(), "this is " + scalar.type()),
              "a span is needed here")
          .raise();
    }
    return scalar;
  }

  Filter filter(Expression expression) {
    SourceRange range = expression.range();
    if (!(expression instanceof Expression.Call call)
        || !PREDICATES.contains(USAGE.getOrDefault(call.function().text(), ""))) {
      Scalar value = scalar(expression);
      if (value.type() != Type.BOOLEAN && value.type() != Type.NULL) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT,
                new Label(range, "this is " + value.type()),
                "a predicate is needed here")
            .help("compare it with `Equals`, or test it with `NotNull`")
            .raise();
      }
      return new Filter.IsTrue(value, range);
    }
    String name = call.function().text();
    return switch (name) {
      case "Equals" -> equality(call);
      case "Contains", "Overlaps" ->
          new Filter.Spans(
              name.equals("Contains") ? Filter.Order.CONTAINS : Filter.Order.OVERLAPS,
              span(arguments(call, 2, 2).get(0)),
              span(call.arguments().get(1)),
              range);
      case "Follows", "FollowsTok" ->
          new Filter.Follows(
              span(arguments(call, 4, 4).get(0)),
              span(call.arguments().get(1)),
              name.endsWith("Tok"),
              name.endsWith("Tok") ? Math.max(0, integer(call, 2)) : integer(call, 2),
              integer(call, 3),
              range);
      case "And", "Or" ->
          new Filter.Junction(
              name.equals("And"),
              arguments(call, 1, Integer.MAX_VALUE).stream().map(this::filter).toList(),
              range);
      case "Not" -> new Filter.Not(filter(arguments(call, 1, 1).get(0)), range);
      case "IsNull" -> new Filter.IsNull(scalar(arguments(call, 1, 1).get(0)), range);
      case "NotNull" ->
          new Filter.Not(new Filter.IsNull(scalar(arguments(call, 1, 1).get(0)), range), range);
      case "MatchesRegex", "ContainsRegex" -> regexTest(call, name.startsWith("Matches"));
      default -> dictionaryTest(call, name);
    };
  }

  private Filter equality(Expression.Call call) {
    Scalar first = scalar(arguments(call, 2, 2).get(0));
    Scalar second = scalar(call.arguments().get(1));
    return first.type() == Type.SPAN && second.type() == Type.SPAN
        ? new Filter.Spans(Filter.Order.EQUALS, first, second, call.range())
        : new Filter.SameValue(first, second, call.range());
  }

  private Filter regexTest(Expression.Call call, boolean whole) {
    List<Expression> arguments = arguments(call, 2, 3);
    RegexText text =
        arguments.get(0) instanceof Expression.RegexLiteral literal
            ? literal.regex()
            : Literals.regexInString(string(call, 0).range());
    ParsedRegex parsed = resources.regex(text, arguments.size() == 3 ? string(call, 1) : null);
    SourceRange range = text.range();
    Regex regex = parsed.tree().withoutCaptures();
    Formula formula =
        whole
            ? Formula.whole(regex)
            : new Formula(regex, List.of(), Formula.Mode.LEFT_TO_RIGHT, parsed.skipsPairs(), range);
    return new Filter.Finds(List.of(formula), searched(call), false, call.range());
  }

  private Filter dictionaryTest(Expression.Call call, String function) {
    boolean several = function.equals("ContainsDicts");
    int count = arguments(call, 2, several ? Integer.MAX_VALUE : 3).size() - 1;
    boolean flagged =
        count > 1 && (!several || Resources.isCaseFlag(string(call, count - 1).text()));
    Name flags = flagged ? string(call, count - 1) : null;
    List<Extractor> lookups =
        IntStream.range(0, flagged ? count - 1 : count)
            .<Extractor>mapToObj(i -> resources.lookup(string(call, i), flags))
            .toList();
    return new Filter.Finds(lookups, searched(call), function.equals("MatchesDict"), call.range());
  }

  private Scalar searched(Expression.Call call) {
    Scalar value = scalar(call.arguments().get(call.arguments().size() - 1));
    return value.type().isText() ? value : requireSpan(value);
  }

  private static Type typeOf(@Nullable Object value) {
    return value == null
        ? Type.NULL
        : value instanceof String
            ? Type.TEXT
            : value instanceof Integer
                ? Type.INTEGER
                : value instanceof Float ? Type.FLOAT : Type.BOOLEAN;
  }

  private static List<Expression> arguments(Expression.Call call, int least, int most) {
    int count = call.arguments().size();
    if (count < least || count > most) {
      throw misused(
          call,
          call,
          "`" + call.function().text() + "` cannot take " + Texts.count(count, "argument"));
    }
    return call.arguments();
  }

  private static Name string(Expression.Call call, int index) {
    Expression argument = call.arguments().get(index);
    if (argument instanceof Expression.Literal literal && literal.value() instanceof String text) {
      return new Name(text, argument.range());
    }
    throw misused(call, argument, "a string in single quotes is needed here");
  }

  private int integer(Expression.Call call, int index) {
    Scalar argument = scalar(call.arguments().get(index));
    if (argument instanceof Scalar.Constant constant && constant.value() instanceof Integer value) {
      return value;
    }
    throw argument.type() == Type.INTEGER || argument.type() == Type.NULL
        ? LeftOut.construct("a distance that is not written as a number", argument.range()).raise()
        : misused(call, call.arguments().get(index), "a whole number is needed here");
  }

  private static CompileError misused(Expression.Call call, Expression place, String message) {
    return Diagnostic.of(Code.INVALID_ARGUMENT, place.range(), message)
        .help("write `" + USAGE.get(call.function().text()) + "`")
        .raise();
  }

  private CompileError unknown(Name function) {
    Names.Symbol defined = resources.names.find(Statement.Kind.FUNCTION, function);
    if (defined != null && defined.definition() instanceof Statement.Unusable unusable) {
      return unusable.cause().raise();
    }
    if (LEFT_OUT.contains(function.text())) {
      return LeftOut.construct("the function `" + function.text() + "`", function.range()).raise();
    }
    Diagnostic unknown = resources.names.unknown(Statement.Kind.FUNCTION, function);
    return (unknown.code() != Code.UNKNOWN_NAME
            ? unknown
            : Diagnostic.of(Code.UNKNOWN_NAME, function.range(), unknown.message())
                .help(
                    Spelling.suggest(function.text(), new TreeSet<>(USAGE.keySet()), "functions")))
        .raise();
  }
}
