package dev.aqlc.diagnostic;

import dev.aqlc.source.Source;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Prints a diagnostic with its source lines, in the manner of rustc. No control character of the
 * user's gets through.
 */
public final class Renderer {
  /** A longer line is cut down to the part around its label. */
  private static final int WIDEST = 160;

  private static final String GUTTER = "1;34";

  private final boolean colour;
  private final StringBuilder out = new StringBuilder();
  private String margin = "";

  private Renderer(boolean colour) {
    this.colour = colour;
  }

  public static String render(Diagnostic diagnostic, boolean colour) {
    return new Renderer(colour).print(diagnostic);
  }

  /** Text in a terminal style, such as "1;31". */
  public static String paint(String text, String style, boolean colour) {
    return colour ? "\033[" + style + "m" + text + "\033[0m" : text;
  }

  private String print(Diagnostic diagnostic) {
    String style =
        diagnostic.isError() ? "1;31" : diagnostic.severity() == Severity.WARNING ? "1;33" : "1;36";
    out.append(
            paint(diagnostic.severity().id() + "[" + diagnostic.code().id() + "]", style, colour))
        .append(paint(": " + Texts.escape(diagnostic.message()), "1", colour))
        .append('\n');
    List<Label> labels = diagnostic.labels();
    margin =
        " "
            .repeat(
                1
                    + Stream.concat(
                            labels.stream().map(Label::range),
                            diagnostic.fixes().stream()
                                .flatMap(fix -> fix.replacements().stream())
                                .map(Fix.Replacement::range))
                        .mapToInt(range -> Integer.toString(range.start().line() + 1).length())
                        .max()
                        .orElse(1));
    for (Source source : labels.stream().map(label -> label.range().source()).distinct().toList()) {
      List<Label> own =
          labels.stream().filter(label -> label.range().source().equals(source)).toList();
      boolean first = own.get(0).equals(labels.get(0));
      out.append(margin)
          .append(paint(first ? "--> " : "::: ", GUTTER, colour))
          .append(
              Texts.escape(source.text().isEmpty() ? source.name() : own.get(0).range().toString()))
          .append('\n');
      if (!source.text().isEmpty()) {
        excerpt(
            own,
            label -> label.equals(labels.get(0)) ? "^" : "-",
            label -> label.equals(labels.get(0)) ? style : GUTTER);
      }
    }
    diagnostic.notes().forEach(note -> note(note.heading(), note.text()));
    diagnostic.fixes().forEach(this::fix);
    return out.toString();
  }

  private void note(String heading, String text) {
    boolean aligned =
        List.of("document", "edit", "afterwards", "also hit", "lost", "gained").contains(heading);
    out.append(margin)
        .append(paint(" = ", GUTTER, colour))
        .append(paint(heading + ":", "1", colour))
        .append(" ".repeat(aligned ? 11 - heading.length() : 1))
        .append(Texts.escape(text))
        .append('\n');
  }

  private void fix(Fix fix) {
    note("fix", fix.markedTitle() + "; the " + fix.cures() + " is then stable");
    fix.losses().forEach(loss -> note(loss.heading(), loss.text()));
    Source changed = new Source(fix.source().name(), fix.apply());
    List<Label> additions = new ArrayList<>();
    int growth = 0;
    for (Fix.Replacement replacement : fix.replacements()) {
      int begin = replacement.range().begin() + growth;
      additions.add(new Label(changed.range(begin, begin + replacement.text().length()), ""));
      growth += replacement.text().length() - replacement.range().text().length();
    }
    excerpt(additions, label -> "+", label -> "1;32");
  }

  private void excerpt(
      List<Label> labels, Function<Label, String> mark, Function<Label, String> style) {
    row("", "");
    int previous = 0;
    for (int number :
        labels.stream().map(label -> label.range().start().line()).distinct().sorted().toList()) {
      if (previous > 0 && number > previous + 1) {
        out.append(paint(margin.substring(1) + "...", GUTTER, colour)).append('\n');
      }
      previous = number;
      String line = labels.get(0).range().source().line(number);
      int from = -1;
      int to = -1;
      for (Label label : labels.stream().filter(l -> l.range().start().line() == number).toList()) {
        int begin = Math.min(label.range().start().column() - 1, line.length());
        if (begin < from || begin > to || (begin == to && to < line.length())) {
          from =
              line.length() <= WIDEST
                  ? 0
                  : Math.max(0, Math.min(begin - WIDEST / 3, line.length() - WIDEST));
          to = Math.min(line.length(), from + WIDEST);
          row(
              Integer.toString(number),
              (from > 0 ? "..." : "")
                  + visible(line.substring(from, to))
                  + (to < line.length() ? "..." : ""));
        }
        int end = Math.min(to, begin + label.range().end() - label.range().begin());
        String underline =
            mark.apply(label).repeat(Math.max(1, width(visible(line.substring(begin, end)))));
        row(
            "",
            " ".repeat((from > 0 ? 3 : 0) + width(visible(line.substring(from, begin))))
                + paint(
                    (underline + " " + Texts.escape(label.text())).strip(),
                    style.apply(label),
                    colour));
      }
    }
    row("", "");
  }

  private void row(String number, String text) {
    out.append(paint(margin.substring(number.length()) + number + " |", GUTTER, colour))
        .append(text.isEmpty() ? "" : " " + text)
        .append('\n');
  }

  private static String visible(String text) {
    return Texts.escape(text.replace("\t", "    "));
  }

  /** About how many terminal cells a text takes. */
  public static int width(String text) {
    return text.codePoints()
        .map(
            c ->
                c < 0x300
                    ? 1
                    : Character.getType(c) == Character.NON_SPACING_MARK
                        ? 0
                        : (c >= 0x2E80 && c <= 0xD7A3)
                                || (c >= 0xF900 && c <= 0xFAFF)
                                || (c >= 0xFF00 && c <= 0xFF60)
                                || c >= 0x1F300
                            ? 2
                            : 1)
        .sum();
  }
}
