package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;

/**
 * The doc tags of a random output view.
 *
 * @param domain that of the first updatable column, or null for the default
 * @param assumes whether there is an {@code @assume c0 -> c1}
 */
record RandomTags(List<Integer> updatable, Pattern domain, boolean assumes) {
  static RandomTags draw(Draft draft, RandomView view) {
    Choices choices = draft.choices;
    List<Integer> updatable =
        view.spans == 2 && choices.oneIn(3) ? List.of(0, 1) : List.of(choices.below(view.spans));
    String domain;
    if (draft.dialect == RandomViews.Dialect.MERGING) {
      domain = choices.oneIn(5) ? null : choices.pick("", "", "", "a?", "b?", "[ab]?");
    } else {
      domain = choices.oneIn(5) ? choices.pick("a", "a|b", "a+", "a?", "", "aa|ab", "[ab]+") : null;
    }
    return new RandomTags(
        updatable,
        domain == null ? null : Pattern.compile(domain),
        view.spans == 2 && choices.oneIn(4));
  }

  boolean declaresDomain(int column) {
    return domain != null && column == updatable.get(0);
  }

  String aql() {
    return updatable.stream().map(c -> "c" + c).collect(joining(", ", "/** @updatable ", ""))
        + (domain == null ? "" : " @domain c" + updatable.get(0) + " /" + domain + "/")
        + (assumes ? " @assume c0 -> c1" : "")
        + " */";
  }
}
