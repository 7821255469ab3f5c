package dev.aqlc.plan;

import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An extraction formula: a regex whose captures are numbered by variable, and the way it is
 * matched.
 *
 * @param skipsPairs see {@link ParsedRegex#skipsPairs}
 */
public record Formula(
    Regex regex,
    List<String> variables,
    Formula.Matching matching,
    boolean skipsPairs,
    SourceRange range)
    implements Extractor {
  /** Which matches count. */
  public sealed interface Matching {}

  /** The matchings that need no parameters. */
  public enum Mode implements Matching {
    /** The paper's: every match. */
    ALL_MATCHES,
    /** SystemT's: the matches of a {@code find()} loop. */
    LEFT_TO_RIGHT,
    /** The match that {@code lookingAt()} finds. */
    AT_START
  }

  /** From each token, a match that covers {@code min} to {@code max} whole tokens. */
  public record OnTokens(int min, int max) implements Matching {}

  /** The formula without variables that matches a text if the regex matches all of it. */
  public static Formula whole(Regex regex) {
    SourceRange range = regex.range();
    return new Formula(
        new Regex.Concat(
            List.of(regex.withoutCaptures(), new Regex.Assertion(Condition.Edge.END, range)),
            range),
        List.of(),
        Mode.AT_START,
        true,
        range);
  }

  public Formula with(Matching other) {
    return new Formula(regex, variables, other, skipsPairs, range);
  }

  /**
   * The formula that {@link OnTokens} tries on each window. Its last variable is the whole match.
   */
  public Formula atStart() {
    return new Formula(
        new Regex.Capture(variables.size(), regex, range),
        Stream.concat(variables.stream(), Stream.of("")).toList(),
        Mode.AT_START,
        skipsPairs,
        range);
  }

  public boolean isFunctional() {
    return IntStream.range(0, variables.size())
        .allMatch(v -> Functionality.violation(regex, v) == null);
  }

  @Override
  public List<SourceRange> places(int variable) {
    return Functionality.captures(regex, variable).stream().map(Regex::range).toList();
  }

  /**
   * Matches from left to right do not overlap, so one group that always takes a character tells
   * them apart. On tokens, each begins at another token.
   */
  @Override
  public boolean neverRepeats() {
    if (matching instanceof OnTokens) {
      return regex instanceof Regex.Capture;
    }
    return matching != Mode.LEFT_TO_RIGHT
        || regex instanceof Regex.Capture
        || IntStream.range(0, variables.size())
            .anyMatch(
                v ->
                    Functionality.violation(regex, v) == null
                        && Functionality.captures(regex, v).stream().noneMatch(Shapes::nullable));
  }
}
