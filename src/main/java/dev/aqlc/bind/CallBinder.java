package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.function.Builtin;
import dev.aqlc.function.Invocation;
import dev.aqlc.function.Parameter;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Literals;
import dev.aqlc.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Deals the arguments of a call out to the parameters of its {@link Builtin}, and checks each. */
final class CallBinder implements Invocation {
  private final Builtin builtin;
  private final Expression.Call call;
  private final ExpressionBinder expressions;
  private final Resources resources;

  /** The arguments of each parameter. */
  private final List<List<Expression>> dealt = new ArrayList<>();

  /** Arguments beyond one for each required parameter go to the others, from the left. */
  CallBinder(
      Builtin builtin, Expression.Call call, ExpressionBinder expressions, Resources resources) {
    this.builtin = builtin;
    this.call = call;
    this.expressions = expressions;
    this.resources = resources;
    List<Expression> arguments = call.arguments();
    int spare =
        arguments.size()
            - (int)
                builtin.parameters().stream()
                    .filter(p -> p.count() != Parameter.Count.OPTIONAL)
                    .count();
    int next = 0;
    for (int i = 0; spare >= 0 && i < builtin.parameters().size(); i++) {
      Parameter.Count count = builtin.parameters().get(i).count();
      int extra =
          switch (count) {
            case ONE -> 0;
            case OPTIONAL -> Math.min(spare, 1);
            case SEVERAL -> spare;
          };
      int taken = extra + (count == Parameter.Count.OPTIONAL ? 0 : 1);
      dealt.add(arguments.subList(next, next + taken));
      next += taken;
      spare -= extra;
    }
    if (spare != 0) {
      throw misused(
          call,
          "`" + builtin.name() + "` cannot take " + Texts.count(arguments.size(), "argument"));
    }
    for (int i = 0; i < dealt.size(); i++) {
      if (builtin.parameters().get(i).kind() == Parameter.Kind.FLAG) {
        scalar(i);
      }
    }
  }

  @Override
  public void warn(Diagnostic warning) {
    resources.warnings.add(warning);
  }

  @Override
  public SourceRange range() {
    return call.range();
  }

  @Override
  public Scalar scalar(int index) {
    Parameter parameter = builtin.parameters().get(index);
    return switch (parameter.kind()) {
      case SPAN -> expressions.span(only(index));
      case TEXT -> spanOrText(only(index));
      case VALUE -> expressions.scalar(only(index));
      case INTEGER -> typed(only(index), Type.INTEGER, "a whole number");
      case LIST -> typed(only(index), Type.LIST, "a list");
      case NUMBER, SIZE -> new Scalar.Constant(number(index), Type.INTEGER, only(index).range());
      case FLAG -> new Scalar.Constant(flag(index), Type.BOOLEAN, call.range());
      case STRING, REGEX, PREDICATE ->
          throw new IllegalArgumentException(parameter + " has no value");
    };
  }

  @Override
  public List<Scalar> scalars() {
    return IntStream.range(0, dealt.size()).mapToObj(this::scalar).toList();
  }

  @Override
  public int number(int index) {
    Scalar argument = expressions.scalar(only(index));
    if (!(argument instanceof Scalar.Constant constant
        && constant.value() instanceof Integer value)) {
      throw misused(only(index), "a whole number is needed here, written out");
    }
    if (value < 0 && builtin.parameters().get(index).kind() == Parameter.Kind.SIZE) {
      throw misused(only(index), "this number cannot be negative");
    }
    return value;
  }

  @Override
  public List<Name> strings(int index) {
    return dealt.get(index).stream().map(this::string).toList();
  }

  @Override
  public List<Expression> written(int index) {
    return dealt.get(index);
  }

  @Override
  public List<Filter> predicates(int index) {
    return dealt.get(index).stream().map(expressions::filter).toList();
  }

  @Override
  public List<Scalar> several(int index) {
    return dealt.get(index).stream().map(expressions::scalar).toList();
  }

  @Override
  public Scalar compared(int index) {
    return expressions.asValue(scalar(index));
  }

  @Override
  public Map<String, String> map(Name file) {
    return resources.map(file);
  }

  @Override
  public ParsedRegex parsed(int index) {
    return resources.regex(regexText(index), null);
  }

  private RegexText regexText(int index) {
    return only(index) instanceof Expression.RegexLiteral literal
        ? literal.regex()
        : Literals.regexInString(string(only(index)).range());
  }

  @Override
  public Formula regex(int index, @Nullable Name flags) {
    RegexText text = regexText(index);
    ParsedRegex parsed = resources.regex(text, flags);
    return new Formula(
        parsed.tree().withoutCaptures(),
        List.of(),
        Formula.Mode.LEFT_TO_RIGHT,
        parsed.skipsPairs(),
        text.range());
  }

  @Override
  public Lookup dictionary(Name name, @Nullable Name flags) {
    return resources.lazily(Code.UNREADABLE_INPUT, () -> resources.lookup(name, flags));
  }

  @Override
  public Scalar bind(Expression expression) {
    return expressions.scalar(expression);
  }

  private Expression only(int index) {
    return dealt.get(index).get(0);
  }

  private Scalar typed(Expression argument, Type type, String noun) {
    Scalar value = expressions.scalar(argument);
    if (type.unite(value.type()) == null) {
      throw misused(argument, noun + " is needed here");
    }
    return value;
  }

  private Scalar spanOrText(Expression argument) {
    Scalar value = expressions.scalar(argument);
    return value.type().isText() ? value : ExpressionBinder.requireSpan(value);
  }

  /** An empty string is no flag, as in SystemT. */
  private boolean flag(int index) {
    String flag = builtin.parameters().get(index).name();
    String given = dealt.get(index).isEmpty() ? "" : string(only(index)).text();
    if (!given.isEmpty() && !given.equals(flag)) {
      throw misused(only(index), "the only flag is '" + flag + "'");
    }
    return !given.isEmpty();
  }

  private Name string(Expression argument) {
    if (argument instanceof Expression.Literal literal && literal.value() instanceof String text) {
      return new Name(text, argument.range());
    }
    throw misused(argument, "a string in single quotes is needed here");
  }

  private CompileError misused(Expression place, String message) {
    return Diagnostic.of(Code.INVALID_ARGUMENT, place.range(), message)
        .help("write `" + builtin.usage() + "`")
        .raise();
  }
}
