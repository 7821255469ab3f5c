package dev.aqlc.report;

import com.google.gson.JsonObject;
import java.util.List;

/** The most frequent values and shapes of a column. Long values are counted by their heads. */
final class ColumnProfile {
  private static final int COUNTERS = 4_000;
  private static final int SHOWN = 50;
  private static final int LONGEST_VALUE = 100;

  private final String name;
  private final FrequentTexts values = new FrequentTexts(COUNTERS);
  private final FrequentTexts shapes = new FrequentTexts(COUNTERS);
  private long total;
  private long cut;

  ColumnProfile(String name) {
    this.name = name;
  }

  void add(String value) {
    total++;
    if (value.length() > LONGEST_VALUE) {
      cut++;
    }
    String head = Cuts.marked(value, LONGEST_VALUE);
    values.add(head);
    shapes.add(shape(head));
  }

  /** "Mar 3, 2021" has the shape "Aaa 9, 9999". */
  static String shape(String value) {
    StringBuilder shape = new StringBuilder(value.length());
    value.codePoints().forEach(c -> shape.appendCodePoint(shape(c)));
    return shape.toString();
  }

  private static int shape(int c) {
    if (Character.isLetter(c)) {
      return Character.isUpperCase(c) ? 'A' : 'a';
    }
    return Character.isDigit(c) ? '9' : c;
  }

  JsonObject json() {
    return Json.object(
        "name", name, "total", total, "cut", cut, "values", json(values), "shapes", json(shapes));
  }

  private static JsonObject json(FrequentTexts texts) {
    List<List<Object>> top =
        texts.top(SHOWN).stream()
            .map(entry -> List.<Object>of(entry.text(), entry.least(), entry.most()))
            .toList();
    return Json.object("top", top, "distinct", texts.floor() == 0 ? texts.size() : null);
  }
}
