package dev.aqlc.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text of a workbook's cell.
 *
 * @param isSure whether that is what a spreadsheet shows. It is not for dates, errors and formatted
 *     numbers, which depend on the program and its language.
 */
record ShownCell(String text, boolean isSure) {
  /** Spreadsheets keep 15 digits, though they store 17. */
  private static final MathContext KEPT = new MathContext(15, RoundingMode.HALF_EVEN);

  /** The General format rounds a fraction to so many characters. */
  private static final int SHOWN = 11;

  /** The part of a format that applies to text, when it adds nothing but padding. */
  private static final Pattern PLAIN_TEXT =
      Pattern.compile("(?:_.|\\[[^\\]]*]|\\\\ | )*@(?:_.|\\\\ | )*");

  /** A null format is one that is built in, and none of those changes a text. */
  static ShownCell ofText(String text, @Nullable String format) {
    String[] sections = requireNonNullElse(format, "@").split(";", -1);
    String last = sections[sections.length - 1];
    boolean applies = sections.length >= 4 || last.contains("@");
    return new ShownCell(text, text.isEmpty() || !applies || PLAIN_TEXT.matcher(last).matches());
  }

  /** A null format is one that is built in, and is not General. */
  static ShownCell ofNumber(String stored, @Nullable String format) {
    if (!stored.matches("\\s*[+-]?\\d*\\.?\\d+(?:[eE][+-]?\\d{1,3})?\\s*")) {
      return new ShownCell(stored, false);
    }
    BigDecimal number = new BigDecimal(stored.strip()).round(KEPT).stripTrailingZeros();
    String text = number.toPlainString();
    boolean whole = number.scale() <= 0;
    boolean plain = format != null && (format.equalsIgnoreCase("General") || format.equals("@"));
    return new ShownCell(
        text, plain && text.replace("-", "").length() <= (whole ? KEPT.getPrecision() : SHOWN));
  }
}
