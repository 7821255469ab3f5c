package dev.aqlc.regex;

import dev.aqlc.diagnostic.Label;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's test that a formula is functional: each variable is bound exactly once on every path.
 */
public final class Functionality {
  private Functionality() {}

  /** A path that breaks the rule, as a label that says how; or null if there is none. */
  public static @Nullable Label violation(Regex regex, int variable) {
    if (!binds(regex, variable)) {
      return new Label(regex.range(), "this path does not bind it");
    }
    return switch (regex.kind()) {
      case CHARS, ASSERTION -> throw new AssertionError("a leaf binds nothing");
      case CONCAT -> inSequence(regex.children(), variable, false);
      case CAPTURE ->
          inSequence(regex.children(), variable, ((Regex.Capture) regex).variable() == variable);
      case ALTERNATION -> inBranches(regex.children(), variable);
      case REPEAT -> inRepeat((Regex.Repeat) regex, variable);
    };
  }

  private static @Nullable Label inSequence(List<Regex> parts, int variable, boolean boundAlready) {
    boolean bound = boundAlready;
    for (Regex part : parts) {
      if (binds(part, variable)) {
        Label found =
            bound
                ? new Label(part.range(), "this binds it a second time")
                : violation(part, variable);
        if (found != null) {
          return found;
        }
        bound = true;
      }
    }
    return null;
  }

  private static @Nullable Label inBranches(List<Regex> branches, int variable) {
    for (Regex branch : branches) {
      Label found = violation(branch, variable);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private static @Nullable Label inRepeat(Regex.Repeat repeat, int variable) {
    if (repeat.min() == 1 && repeat.max() == 1) {
      return violation(repeat.body(), variable);
    }
    return new Label(
        repeat.range(),
        repeat.min() == 0
            ? "this can be skipped, which leaves it unbound"
            : "this can bind it more than once");
  }

  /** How often one path can bind a variable: 0, 1, or 2 for more. */
  public static int mostBindings(Regex regex, int variable) {
    int[] below =
        regex.children().stream().mapToInt(child -> mostBindings(child, variable)).toArray();
    int sum = Arrays.stream(below).sum();
    return Math.min(
        2,
        switch (regex.kind()) {
          case CHARS, ASSERTION, CONCAT -> sum;
          case ALTERNATION -> Arrays.stream(below).max().orElse(0);
          case CAPTURE -> sum + (((Regex.Capture) regex).variable() == variable ? 1 : 0);
          case REPEAT -> sum * Math.min(2, ((Regex.Repeat) regex).max());
        });
  }

  /** The groups that bind a variable. */
  public static List<Regex.Capture> captures(Regex regex, int variable) {
    return regex.find(Regex.Capture.class).stream()
        .filter(capture -> capture.variable() == variable)
        .toList();
  }

  private static boolean binds(Regex regex, int variable) {
    return !captures(regex, variable).isEmpty();
  }
}
