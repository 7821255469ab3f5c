package dev.aqlc.function;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One call of {@code Rewrite}: Java's {@code replaceAll}, on the engine's own matcher. */
final class Rewriting {
  private static final Pattern PIECE =
      Pattern.compile("(?s)\\$(\\d+)|\\$\\{(\\w+)\\}|\\\\(.)|([^$\\\\]+)|.");

  private final Formula formula;

  /** Each a String, or the Integer of a group. */
  private final List<Object> replacement = new ArrayList<>();

  Rewriting(ParsedRegex regex, Name written) {
    SourceRange range = regex.tree().range();
    if (regex.groupCount() >= Extractor.MAX_VARIABLES) {
      throw CleaningFunctions.invalid(
          range, "this regex has more than " + (Extractor.MAX_VARIABLES - 1) + " groups");
    }
    formula =
        new Formula(
            new Regex.Capture(0, regex.tree(), range),
            IntStream.rangeClosed(0, regex.groupCount()).mapToObj(Integer::toString).toList(),
            Formula.Mode.LEFT_TO_RIGHT,
            regex.skipsPairs(),
            range);
    for (Matcher piece = PIECE.matcher(written.text()); piece.find(); ) {
      replacement.addAll(read(piece, regex, written.range()));
    }
    for (Object piece : replacement) {
      if (piece instanceof Integer group
          && Functionality.captures(formula.regex(), group).isEmpty()) {
        throw CleaningFunctions.invalid(
            written.range(), "the regex has no group " + group + " outside its lookarounds");
      }
    }
  }

  private static List<Object> read(Matcher piece, ParsedRegex regex, SourceRange range) {
    String digits = piece.group(1);
    if (digits != null) {
      // As in Java, a second digit belongs to the number only if there is such a group.
      int length =
          digits.length() > 1 && Integer.parseInt(digits.substring(0, 2)) <= regex.groupCount()
              ? 2
              : 1;
      return List.of(Integer.parseInt(digits.substring(0, length)), digits.substring(length));
    }
    if (piece.group(2) != null) {
      return List.copyOf(
          Optional.ofNullable(regex.groupNames().get(piece.group(2)))
              .orElseThrow(
                  () ->
                      CleaningFunctions.invalid(
                          range, "the regex has no group `" + piece.group(2) + "`")));
    }
    String escaped = piece.group(3);
    if (piece.group(4) != null || (escaped != null && !escaped.matches("(?![nrt])\\p{Alnum}"))) {
      return List.of(
          escaped == null
              ? piece.group()
              : "nrt".contains(escaped) ? piece.group().translateEscapes() : escaped);
    }
    throw Diagnostic.of(
            Code.INVALID_ARGUMENT, range, "this replacement cannot hold `" + piece.group() + "`")
        .help(
            "a group is `$1` or `${name}`, and the escapes are `\\n"
                + "`, `\\r"
                + "`, `\\t` and `\\$`; in a string, a backslash itself takes four")
        .raise();
  }

  String apply(ScalarFunction.Arguments in) {
    String text = in.text(0);
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (List<@Nullable Span> groups : in.matches(formula, text)) {
      Span match = requireNonNull(groups.get(0));
      result.append(text, copied, match.begin());
      replacement.forEach(
          piece ->
              result.append(
                  piece instanceof Integer group
                      ? Optional.ofNullable(groups.get(group))
                          .map(span -> span.textIn(text))
                          .orElse("")
                      : piece));
      copied = match.end();
    }
    return result.append(text, copied, text.length()).toString();
  }

  ValueSet of(ValueSet source) {
    return new ValueSet.Rewritten(source, formula, replacement);
  }
}
