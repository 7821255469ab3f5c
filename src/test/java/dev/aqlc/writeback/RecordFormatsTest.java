package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random records, held against Gson and Commons CSV. */
class RecordFormatsTest {
  private static final List<String> PIECES =
      List.of(
          "a", "b", " ", "\"", ",", ";", "\t", "\n", "\r\n", "\\", "/", "é", "€", "😀", "{", ":");
  private static final List<String> VALUES =
      List.of("X", "", "a\"b", "a,b;c\td", "a\nb", "\\", "é😀");
  private static final String FIELD = "<field>";

  private Workbench bench;

  @BeforeEach
  void setUp(@TempDir Path root) {
    bench = Workbench.in(root);
  }

  private static String noise(Random random) {
    StringBuilder text = new StringBuilder();
    for (int n = random.nextInt(5); n > 0; n--) {
      text.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return text.toString();
  }

  private static String text(Random random) {
    StringBuilder text = new StringBuilder(noise(random));
    for (int n = random.nextInt(3); n > 0; n--) {
      text.append("[v").append(noise(random)).append(']').append(noise(random));
    }
    return text.toString();
  }

  private static String json(String text, Random random) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              int shortForm = "\"\\\n\r\t/".indexOf(c);
              if (random.nextInt(4) == 0) {
                for (char unit : Character.toChars(c)) {
                  out.append('\\')
                      .append(String.format(random.nextBoolean() ? "u%04x" : "u%04X", (int) unit));
                }
              } else if (shortForm >= 0) {
                out.append('\\').append("\"\\nrt/".charAt(shortForm));
              } else {
                out.appendCodePoint(c);
              }
            });
    return out.append('"').toString();
  }

  private static String cell(String text, char separator, Random random) {
    return random.nextBoolean()
            || text.chars().anyMatch(c -> c == separator || "\"\r\n".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }

  private static String edited(String text, String value) {
    return text.replaceAll("\\[[^\\[\\]]*]", Matcher.quoteReplacement("[" + value + "]"));
  }

  private static List<CSVRecord> parse(String text, char separator) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .get()
        .parse(new StringReader(text.replace("\uFEFF", "")))
        .getRecords();
  }

  /** Asserts what the rules see, and that undo restores the file. Gives the cleaned text. */
  private String clean(
      String name, String source, String fields, List<String> documents, String value)
      throws IOException {
    bench.write("docs/" + name, source);
    List<CSVRecord> rows =
        parse(bench.run("extract @p.aql @docs --format csv " + fields).expect(0).out(), ',');
    int column = rows.get(0).toList().indexOf("v");
    assertThat(rows.stream().skip(1).map(row -> row.get(column)).toList())
        .containsExactlyElementsIn(
            documents.stream()
                .flatMap(text -> Pattern.compile("\\[([^\\[\\]]*)]").matcher(text).results())
                .map(match -> match.group(1))
                .toList());
    bench
        .run(
            "clean @p.aql @docs --out @out --undo-log @log " + fields + " --rewrite v (?s).+",
            value.replace("\\", "\\\\"))
        .expect(0);
    String cleaned = bench.read("out/" + name);
    bench.run("undo @log @out").expect(0);
    assertThat(bench.read("out/" + name)).isEqualTo(source);
    return cleaned;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6})
  void jsonLinesChangeOnlyInTheEditedCells(int seed) throws IOException {
    Random random = new Random(seed);
    String value = VALUES.get(seed);
    String end = seed % 2 == 0 ? "\n" : "\r\n";
    StringBuilder source = new StringBuilder(seed % 3 == 0 ? "\uFEFF" : "");
    StringBuilder marked = new StringBuilder(source);
    List<String> documents = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      String shape =
          (i == 0 ? "" : end)
              + "{\"n\":1.50e1, \"x\":{\"text\":"
              + json(text(random), random)
              + "},"
              + json("text", random)
              + " : <field>,\"note\":{ \"body\":[<field>, null,<field>]} } ";
      String[] parts = shape.split(FIELD, -1);
      for (int p = 0; p < parts.length; p++) {
        source.append(parts[p]);
        marked.append(parts[p]);
        if (p + 1 < parts.length) {
          String text = text(random);
          documents.add(text);
          source.append('"');
          marked.append('"');
          for (String piece : text.split("(?<=\\[)|(?=])", -1)) {
            String quoted = json(piece, random);
            String raw = quoted.substring(1, quoted.length() - 1);
            source.append(raw);
            marked.append(piece.startsWith("v") ? FIELD : raw);
          }
          source.append('"');
          marked.append('"');
        }
      }
    }
    String cleaned =
        clean("a.jsonl", source.toString(), "--field text --field note.body", documents, value);
    List<String> written = new ArrayList<>();
    for (String line : cleaned.lines().toList()) {
      JsonObject record = JsonParser.parseString(line).getAsJsonObject();
      written.add(record.get("text").getAsString());
      record.getAsJsonObject("note").getAsJsonArray("body").asList().stream()
          .filter(item -> !item.isJsonNull())
          .forEach(item -> written.add(item.getAsString()));
    }
    assertThat(written).isEqualTo(documents.stream().map(text -> edited(text, value)).toList());
    // Within a cell, any spelling of the new value will do.
    String cell =
        "(?:\\\\u\\p{XDigit}{4}|\\\\[^u]|[^\\\\\"]){"
            + value.codePointCount(0, value.length())
            + ","
            + value.length()
            + "}";
    assertThat(cleaned)
        .matches(
            Arrays.stream(marked.toString().split(FIELD, -1))
                .map(Pattern::quote)
                .collect(joining(cell)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20})
  void delimitedRecordsChangeOnlyInTheEditedFields(int seed) throws IOException {
    Random random = new Random(seed);
    char separator = ",;\t".charAt(seed % 3);
    String value = VALUES.get(seed % 7);
    String end = seed % 2 == 0 ? "\n" : "\r\n";
    StringBuilder source =
        new StringBuilder(
            (seed % 4 == 0 ? "\uFEFF" : "") + "title,other,note".replace(',', separator));
    StringBuilder expected = new StringBuilder(source);
    List<String> documents = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < 120; i++) {
      boolean chosen = i % 3 != 1;
      String text = text(random);
      String after = chosen ? edited(text, value) : text;
      if (chosen) {
        documents.add(text);
      }
      cells.add(after);
      String raw = cell(text, separator, random);
      String before = i % 3 == 0 ? end : String.valueOf(separator);
      source.append(before).append(raw);
      // In TSV, a quote is special only at the start of a field.
      String special = separator == '\t' ? "\t\r\n" : separator + "\"\r\n";
      boolean quoted = raw.startsWith("\"") || after.chars().anyMatch(c -> special.indexOf(c) >= 0);
      expected.append(before).append(quoted ? '"' + after.replace("\"", "\"\"") + '"' : after);
    }
    String cleaned =
        clean(
            separator == '\t' ? "a.tsv" : "a.csv",
            source.toString(),
            "--field note --field title",
            documents,
            value);
    assertThat(parse(cleaned, separator).stream().skip(1).flatMap(CSVRecord::stream).toList())
        .isEqualTo(cells);
    assertThat(cleaned).isEqualTo(expected.toString());
  }
}
