package dev.aqlc.syntax;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What people bring from SQL and Java, and how AQL says it. */
final class Habits {
  /** Stands just before the token at which parsing failed. */
  static final String HERE = "\u0000";

  private record Habit(Pattern around, String hint) {}

  /** The first that fits counts. A pattern sees tokens between spaces, and `@` is {@link #HERE}. */
  private static final List<Habit> ALL =
      List.of(
          habit("create @or replace", "leave out `or replace`; a name is defined once"),
          habit("@< >", "write `Not(Equals(a, b))`"),
          habit("@=", "compare with `Equals(a, b)`"),
          habit("@&", "join the predicates of `where` with `and`, or write `And(a, b)`"),
          habit("@\\|", "write `Or(a, b)`, or `Concat(a, b)` for texts"),
          habit("@or", "write `Or(a, b)`"),
          habit(
              "@!|(?:where|and|having|when) not @\\S+",
              "write `Not(p)`, as in `Not(Equals(a, b))`"),
          habit("@>", "compare with `GreaterThan(a, b)`; for `>=`, write `Not(GreaterThan(b, a))`"),
          habit("@<", "compare with `GreaterThan(b, a)`; for `<=`, write `Not(GreaterThan(a, b))`"),
          habit("@is (?:not|null)", "write `IsNull(a)` or `NotNull(a)`"),
          habit("@like", "write `MatchesRegex(/r/, a)` or `ContainsRegex(/r/, a)`"),
          habit("@in \\(", "put the values in a dictionary, and write `MatchesDict('Name', a)`"),
          habit(
              "@(?:(?:left|right|inner|cross) )?join|join @\\S+",
              "list the views after `from`, with commas, and put the condition in `where`"),
          habit("@except", "write `minus`"),
          habit("\\) union @\\(", "write `union all`; rows are output once each"),
          habit("@(?:union|minus)", "put each `select` of a union or a difference in parentheses"),
          habit("@(?:desc|asc)", "`order by` is always ascending, and takes no direction"),
          habit("@having", "select from the grouped view in another, and use `where` there"),
          habit(
              "\\( distinct @\\S+",
              "AQL has no `distinct`; `group by` in another view merges equal values"),
          habit(
              "'\\S*' @'\\S*",
              "write `\\'` for a quotation mark in a string, and `,` between strings"),
          habit(", @from", "remove the comma before `from`"));

  private Habits() {}

  private static Habit habit(String around, String hint) {
    return new Habit(Pattern.compile(" (?:" + around.replace("@", HERE) + ") "), hint);
  }

  /** Takes the tokens near a failure, with {@link #HERE} before the one that failed. */
  static Optional<String> hint(List<String> tokens) {
    String text = " " + String.join(" ", tokens) + " ";
    return ALL.stream()
        .filter(habit -> habit.around.matcher(text).find())
        .findFirst()
        .map(Habit::hint);
  }
}
