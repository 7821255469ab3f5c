package dev.aqlc.regex;

import dev.aqlc.diagnostic.Label;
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
    if (regex instanceof Regex.Repeat repeat && (repeat.min() != 1 || repeat.max() != 1)) {
      return new Label(
          repeat.range(),
          repeat.min() == 0
              ? "this can be skipped, which leaves it unbound"
              : "this can bind it more than once");
    }
    boolean bound = regex instanceof Regex.Capture capture && capture.variable() == variable;
    for (Regex child : regex.children()) {
      boolean branch = regex instanceof Regex.Alternation;
      if (branch || binds(child, variable)) {
        Label found =
            bound
                ? new Label(child.range(), "this binds it a second time")
                : violation(child, variable);
        if (found != null) {
          return found;
        }
        bound = !branch;
      }
    }
    return null;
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
