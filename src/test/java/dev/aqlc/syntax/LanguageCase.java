package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A small program, with the rows that it gives or the one diagnostic that it gets. The README in
 * {@code cases/language} has the format.
 *
 * @param features for each row of the feature table that it runs, a phrase of that row
 * @param marked the text of each file, with the marks around the construct that gets a diagnostic
 * @param rows for each output view's heading, its rows as they are written
 * @param code that of the diagnostic, or null if the program compiles
 * @param phrase a phrase of the diagnostic
 */
record LanguageCase(
    String title,
    List<String> features,
    Map<String, String> marked,
    String document,
    Map<String, List<String>> rows,
    Code code,
    String phrase) {
  static final Path FOLDER = Programs.CASES.resolve("language");
  static final String MAIN = "main.aql";

  private static final String USUAL_DOCUMENT = "Ann Lee met Bob in 1999, then ann left.";
  private static final Pattern HEADING =
      Pattern.compile("(?m)^(feature|document|file|rows|left out|invalid): (.*)\n");

  static List<LanguageCase> readAll() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files
          .filter(file -> file.toString().endsWith(".cases"))
          .sorted()
          .flatMap(file -> Arrays.stream(Programs.read(file).split("(?m)^=== ")).skip(1))
          .map(LanguageCase::parse)
          .toList();
    }
  }

  private static LanguageCase parse(String text) {
    String title = text.substring(0, text.indexOf('\n'));
    List<String> features = new ArrayList<>();
    Map<String, String> files = new LinkedHashMap<>();
    Map<String, List<String>> rows = new LinkedHashMap<>();
    String document = USUAL_DOCUMENT;
    Code code = null;
    String phrase = null;
    List<MatchResult> headings = HEADING.matcher(text).results().toList();
    String[] bodies = HEADING.split(text.substring(title.length()), -1);
    for (int i = 0; i < bodies.length; i++) {
      String heading = i == 0 ? "" : headings.get(i - 1).group(1);
      String value = i == 0 ? "" : headings.get(i - 1).group(2);
      switch (heading) {
        case "feature" -> features.add(value);
        case "document" -> document = value.translateEscapes();
        case "left out", "invalid" -> {
          code = heading.equals("invalid") ? Code.INVALID_ARGUMENT : Code.UNSUPPORTED_CONSTRUCT;
          phrase = value;
        }
        case "file" -> files.put(value, bodies[i]);
        case "rows" -> rows.put(value, bodies[i].strip().lines().map(String::strip).toList());
        default -> {}
      }
      if (!heading.equals("file") && !heading.equals("rows") && !bodies[i].isBlank()) {
        files.merge(MAIN, bodies[i], String::concat);
      }
    }
    return new LanguageCase(title, features, files, document, rows, code, phrase);
  }

  /** The text of each file, with blanks for the marks. */
  Map<String, String> files() {
    Map<String, String> files = new LinkedHashMap<>(marked);
    files.replaceAll((name, text) -> text.replaceAll("[\u00AB\u00BB]", " "));
    return files;
  }

  /**
   * Whether the case shows what happens at an offset: anywhere, or within the marks if it has a
   * diagnostic.
   */
  boolean exercises(String file, int offset) {
    String text = marked.get(file);
    return code == null
        || (text.lastIndexOf('\u00AB', offset) > text.lastIndexOf('\u00BB', offset));
  }

  @Override
  public String toString() {
    return title;
  }
}
