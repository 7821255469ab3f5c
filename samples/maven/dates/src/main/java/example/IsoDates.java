package example;

import example.rules.DateRules;
import java.util.List;
import java.util.Map;

/** Uses the class that aqlc generates from date-rules.aql. */
public final class IsoDates {
  private IsoDates() {}

  public static List<String> find(String text) {
    return DateRules.dates(text).stream().map(row -> row.day().text()).toList();
  }

  public static String clean(String text) {
    return DateRules.program()
        .view("Dates")
        .clean(text, Map.of("day", day -> day.replaceAll("(\\d{4})(\\d\\d)(\\d\\d)", "$1-$2-$3")));
  }
}
