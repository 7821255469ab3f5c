package dev.aqlc.table;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Recognises the changes that spreadsheets make by themselves, and says what to do about them. */
public enum Reformatting {
  /** Refuse the row. */
  STOP,
  /** The user meant it: write the new value. */
  WRITE,
  /** The user did not: keep the old value. */
  IGNORE;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,400}\\.?\\d{0,400}|\\.\\d{1,400})([eE][+-]?\\d{1,3})?");
  private static final Pattern DATE = Pattern.compile("(\\d{1,4})[-/.](\\d{1,2})[-/.](\\d{1,4})");
  private static final Pattern NAMED_MONTH =
      Pattern.compile(
          "(?i)(\\d{1,2}-)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(-\\d{2,4})?");

  private static final Pattern ERROR =
      Pattern.compile("#(NAME\\?|VALUE!|REF!|N/A|DIV/0!|NUM!)|Err:\\d{3}");
  private static final Pattern SHORTENED = Pattern.compile("-?\\d[.,]\\d+E\\+\\d{2,3}");

  /** Whether a value, on its own, looks like a spreadsheet's work. */
  static boolean isDamage(String value) {
    return ERROR.matcher(value).matches() || SHORTENED.matcher(value).matches();
  }

  /** What a spreadsheet seems to have done to turn one value into the other, if anything. */
  static Optional<String> suspect(String old, String value) {
    if (NUMBER.matcher(old).matches()) {
      String number = value.replace(',', '.');
      if (NUMBER.matcher(number).matches()) {
        java.math.BigDecimal before = new java.math.BigDecimal(old);
        java.math.BigDecimal after = new java.math.BigDecimal(number);
        boolean scientific = number.matches(".*[eE].*");
        int digits = scientific ? after.precision() : 15;
        boolean rounded =
            Stream.of(java.math.RoundingMode.HALF_UP, java.math.RoundingMode.DOWN)
                .anyMatch(
                    mode ->
                        before.round(new java.math.MathContext(digits, mode)).compareTo(after)
                            == 0);
        if (rounded
            && (scientific
                || value.length() < old.length()
                || before.compareTo(after) != 0
                || value.equals(old + ".0"))) {
          return Optional.of(scientific ? "scientific notation" : "dropped zeros or digits");
        }
      }
    }
    Matcher before = DATE.matcher(old);
    Matcher after = DATE.matcher(value);
    boolean shortened =
        before.matches()
            && after.matches()
            && parts(before).equals(parts(after))
            && (value.length() < old.length() || (old.indexOf('-') == 4 && value.indexOf('/') > 0));
    boolean named =
        NAMED_MONTH.matcher(value).matches()
            && value.contains("-")
            && old.matches("\\d{1,4}([-/]\\d{1,4}){1,2}");
    if (shortened || named) {
      return Optional.of("a reformatted date");
    }
    return ERROR.matcher(value).matches() ? Optional.of("a formula's error") : Optional.empty();
  }

  private static List<Integer> parts(Matcher date) {
    return IntStream.of(1, 2, 3)
        .mapToObj(g -> Integer.parseInt(date.group(g)) % 100)
        .sorted()
        .toList();
  }
}
