package dev.aqlc.function;

import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Regexes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Name;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A format of {@code java.time}, in English, which reads only real dates of the years 1 to 9999.
 */
final class DatePattern {
  private static final Pattern PIECE = Pattern.compile("(?s)([a-zA-Z])\\1*|'(?:[^']|'')*'|.");
  private static final ZonedDateTime EXAMPLE =
      ZonedDateTime.of(2001, 2, 3, 4, 5, 6, 0, ZoneOffset.UTC);

  /** Dates that between them have each length of each part. */
  private static final List<ZonedDateTime> EXAMPLES =
      List.of(
          EXAMPLE,
          EXAMPLE.withMonth(12).withDayOfMonth(31).withHour(23),
          EXAMPLE.withYear(1999).withMonth(5).withDayOfMonth(20),
          EXAMPLE.withYear(2024).withMonth(9));

  /** The letters whose texts do not depend on a zone or a fraction, so that they can be listed. */
  private static final String LISTABLE = "MLdEecQqGahKkHms";

  private final Name pattern;
  private final DateTimeFormatter formatter;

  DatePattern(Name pattern) {
    this.pattern = pattern;
    try {
      formatter = formatter(pattern.text());
    } catch (IllegalArgumentException e) {
      throw CleaningFunctions.invalid(
          pattern.range(), "this is no format of dates: " + e.getMessage());
    }
    if (pieces().anyMatch(piece -> piece.startsWith("Y") || piece.matches("DD?"))) {
      throw CleaningFunctions.invalid(
          pattern.range(),
          "`Y` is the year of a week and `D` the day of a year; write `yyyy` and `dd`");
    }
  }

  /** Strict reading needs an era beside {@code yyyy}. */
  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private Stream<String> pieces() {
    return PIECE.matcher(pattern.text()).results().map(MatchResult::group);
  }

  /** A part of a date is not checked by the formatter, so that is done here. */
  Optional<TemporalAccessor> read(String text) {
    try {
      TemporalAccessor date = formatter.parse(text);
      for (ChronoField field : List.of(ChronoField.MONTH_OF_YEAR, ChronoField.DAY_OF_MONTH)) {
        if (date.isSupported(field)) {
          field.checkValidValue(date.getLong(field));
        }
      }
      boolean isReal =
          !date.isSupported(ChronoField.MONTH_OF_YEAR)
              || !date.isSupported(ChronoField.DAY_OF_MONTH)
              || date.get(ChronoField.DAY_OF_MONTH) <= Month.from(date).maxLength();
      return isReal && hasUsualYear(date) ? Optional.of(date) : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static boolean hasUsualYear(TemporalAccessor date) {
    return !date.isSupported(ChronoField.YEAR)
        || (date.getLong(ChronoField.YEAR) >= 1 && date.getLong(ChronoField.YEAR) <= 9999);
  }

  /** None if the date lacks a part. */
  Optional<String> write(TemporalAccessor date) {
    try {
      return hasUsualYear(date)
          ? Optional.of(formatter.format(withYearOfEra(date)))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Of a year and a month alone, the formatter keeps only the plain year. */
  private static TemporalAccessor withYearOfEra(TemporalAccessor date) {
    return date.isSupported(ChronoField.YEAR_OF_ERA) || !date.isSupported(ChronoField.YEAR)
        ? date
        : date.isSupported(ChronoField.MONTH_OF_YEAR) ? YearMonth.from(date) : Year.from(date);
  }

  /** Whether writing what another format reads has to supply a century. */
  boolean assumesCenturyOf(DatePattern source) {
    return source.pieces().anyMatch(piece -> piece.matches("yy|uu"))
        && pieces().anyMatch(piece -> piece.matches("[yu]|[yu]{3,}"));
  }

  boolean canWriteFrom(DatePattern source) {
    return source.write(EXAMPLE).flatMap(source::read).flatMap(this::write).isPresent();
  }

  void requireWholeDate() {
    if (write(EXAMPLE).flatMap(text -> shift(text, 0)).isEmpty()) {
      throw CleaningFunctions.invalid(
          pattern.range(),
          "a date can be moved only if its format has a year, a month and a day, and can read back"
              + " all that it writes");
    }
  }

  Optional<String> shift(String text, int days) {
    return read(text)
        .filter(date -> date.isSupported(ChronoField.EPOCH_DAY))
        .flatMap(
            date ->
                write(
                    !date.isSupported(ChronoField.NANO_OF_DAY)
                        ? LocalDate.from(date).plusDays(days)
                        : date.query(TemporalQueries.zone()) == null
                            ? LocalDateTime.from(date).plusDays(days)
                            : ZonedDateTime.from(date).plusDays(days)));
  }

  ValueSet values() {
    return values(List.of(this));
  }

  /**
   * The texts of each format, month by month so that days keep to their month. Only 29 February and
   * the day of the week are not tied to the year.
   */
  static ValueSet values(List<DatePattern> formats) {
    if (formats.stream()
        .flatMap(DatePattern::pieces)
        .anyMatch(
            piece ->
                piece.matches("[a-zA-Z\\[\\]].*") && !piece.matches("[yu" + LISTABLE + "]+"))) {
      return new ValueSet.Any();
    }
    List<Regex> months =
        formats.stream()
            .flatMap(format -> Arrays.stream(Month.values()).map(format::texts))
            .toList();
    return new ValueSet.Matching(
        new Regex.Alternation(months, formats.get(0).pattern.range()),
        text ->
            formats.stream()
                .anyMatch(
                    format -> format.read(text).flatMap(format::write).equals(Optional.of(text))),
        formats.stream()
            .flatMap(format -> EXAMPLES.stream().flatMap(date -> format.write(date).stream()))
            .toList());
  }

  private Regex texts(Month month) {
    SourceRange range = pattern.range();
    List<ZonedDateTime> moments =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    ZonedDateTime.of(
                        2000,
                        month.getValue(),
                        1 + i % month.maxLength(),
                        i % 24,
                        i,
                        i,
                        0,
                        ZoneOffset.UTC))
            .toList();
    return new Regex.Concat(
        pieces()
            .map(
                piece ->
                    piece.matches("[yu]+")
                        ? Regexes.parse(
                            piece.length() == 2
                                ? "[0-9]{2}"
                                : "[0-9]{"
                                    + piece.length()
                                    + ","
                                    + Math.max(4, piece.length())
                                    + "}",
                            range)
                        : Regexes.anyOf(
                            moments.stream().map(formatter(piece)::format).toList(), range))
            .toList(),
        range);
  }
}
