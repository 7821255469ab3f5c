package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * AQL's old table functions, as the {@code extract} statements that they stand for. Each reads a
 * view by its name, and not an item of the same from list.
 */
final class TableFunctions {
  private static final Map<String, String> USAGES =
      Map.of(
          "Regex",
          "Regex(/regex/, ['flags',] View.column)",
          "RegexTok",
          "RegexTok(/regex/, ['flags',] tokens, View.column)",
          "Dictionary",
          "Dictionary('dictionary', ['flags',] View.column)",
          "Block",
          "Block(characters, min, [max,] View.column)",
          "BlockTok",
          "BlockTok(tokens, min, max, View.column)");

  private final Expression.Call call;
  private final Deque<Expression> arguments;

  private TableFunctions(Expression.Call call) {
    this.call = call;
    this.arguments = new ArrayDeque<>(call.arguments());
  }

  /** Any other name is that of a user-defined function. */
  static Query query(Expression.Call call) {
    return USAGES.containsKey(call.function().text())
        ? new TableFunctions(call).rewrite()
        : new Query.TableCall(call);
  }

  private Query rewrite() {
    if (!(arguments.pollLast() instanceof Expression.Column target)
        || target.name().qualifier().isEmpty()) {
      throw misused();
    }
    Extraction extraction = extraction(target.name());
    if (!arguments.isEmpty()) {
      throw misused();
    }
    Name view = new Name(target.name().qualifier(), target.range());
    return new Query.Block(
        List.of(),
        extraction,
        List.of(new Query.From(view, null, view)),
        List.of(),
        Query.Trailers.NONE,
        call.range());
  }

  private Extraction extraction(Name target) {
    String function = call.function().text();
    SourceRange range = call.range();
    if (function.startsWith("Block")) {
      int separation = number();
      int min = number();
      int max = arguments.isEmpty() && function.equals("Block") ? Integer.MAX_VALUE : number();
      return ExtractionBuilder.blocks(
          min,
          max,
          separation,
          function.equals("BlockTok"),
          target,
          new Name("block", call.function().range()),
          range);
    }
    Name match = new Name("match", call.function().range());
    if (function.equals("Dictionary")) {
      return new Extraction.Dictionaries(
          List.of(string().orElseThrow(this::misused)),
          string().orElse(null),
          target,
          match,
          range);
    }
    RegexText regex = regex();
    Name flags = string().orElse(null);
    Extraction.Window window =
        function.equals("RegexTok") ? new Extraction.Window(1, number(), range) : null;
    if (window != null) {
      ExtractionBuilder.requireCounts(window.min(), window.max(), range);
    }
    return new Extraction.Regexes(
        false,
        List.of(regex),
        flags,
        window,
        target,
        List.of(new Extraction.Returned(0, match, range)),
        range);
  }

  private RegexText regex() {
    if (arguments.peek() instanceof Expression.RegexLiteral literal) {
      arguments.remove();
      return literal.regex();
    }
    return Literals.regexInString(string().orElseThrow(this::misused).range());
  }

  private Optional<Name> string() {
    return arguments.peek() instanceof Expression.Literal literal
            && literal.value() instanceof String text
        ? Optional.of(new Name(text, arguments.remove().range()))
        : Optional.empty();
  }

  private int number() {
    if (arguments.poll() instanceof Expression.Literal literal
        && literal.value() instanceof Integer number) {
      return number;
    }
    throw misused();
  }

  private CompileError misused() {
    return Diagnostic.of(
            Code.INVALID_ARGUMENT,
            call.range(),
            "`" + call.function().text() + "` cannot take these arguments")
        .help("write `" + USAGES.get(call.function().text()) + "`")
        .raise();
  }
}
