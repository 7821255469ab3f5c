package dev.aqlc.stability.blame;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.regex.Regex;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Why a counterexample works.
 *
 * @param labels the place of the edited value first, then its counterparts
 * @param classes the character classes that the counterexample runs through, which a repair might
 *     narrow
 */
public record Cause(
    Code code, String message, List<Label> labels, String help, List<Regex.Chars> classes) {
  /** Equal for the counterexamples of two columns that show one fault. */
  public Object identity() {
    List<Label> telling =
        code == Code.EXPANDING_JOIN
            ? labels.subList(0, 1)
            : code == Code.EDIT_CHANGES_COMPARISON ? labels.subList(1, labels.size()) : labels;
    return List.of(code, telling.stream().map(Label::range).collect(Collectors.toSet()));
  }
}
