package dev.aqlc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.aqlc.Cell;
import dev.aqlc.Program;
import dev.aqlc.Row;
import dev.aqlc.View;
import dev.aqlc.source.DeepStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The curated set of BurntSushi/rebar, warm, through the public API. Every cell is read back. */
final class RebarRuns {
  /** With group 0, the most that one regex returns. */
  private static final int MAX_GROUPS = 30;

  private RebarRuns() {}

  static void run(Path rebar, String only, String pcre2, Path scratch) throws Exception {
    Timing.heading("rebar, MB/s", "Rows", "aqlc", "Times java.util.regex", "Times PCRE2");
    List<double[]> ratios = new ArrayList<>();
    try (Stream<Path> files = Files.list(rebar.resolve("benchmarks/definitions/curated"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".toml")).sorted().toList()) {
        for (JsonNode bench : new TomlMapper().readTree(file.toFile()).get("bench")) {
          String name =
              file.getFileName().toString().replaceAll("^\\d+-|\\.toml$", "")
                  + "/"
                  + bench.get("name").asText();
          if (!bench.get("model").asText().equals("compile")
              && !name.endsWith("/multi")
              && name.matches(only)) {
            ratios.add(one(name, bench, rebar.resolve("benchmarks"), pcre2, scratch));
          }
        }
      }
    }
    System.out.printf(
        "| Geometric mean of %d | | | %.2f | %.2f |%n",
        ratios.size(), mean(ratios, 0), mean(ratios, 1));
  }

  private static double mean(List<double[]> ratios, int index) {
    return Math.exp(
        ratios.stream()
            .mapToDouble(ratio -> Math.log(ratio[index]))
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN));
  }

  private static double[] one(String name, JsonNode bench, Path root, String pcre2, Path scratch)
      throws Exception {
    String regex =
        (bench.path("unicode").asBoolean() ? "(?U)" : "")
            + (bench.path("case-insensitive").asBoolean() ? "(?i)" : "")
            + regex(bench.get("regex"), root.resolve("regexes"));
    String whole = haystack(bench.get("haystack"), root.resolve("haystacks"));
    // Without Unicode, the engines differ in what a word is beyond ASCII.
    String text = regex.startsWith("\\b") ? whole.replaceAll("[^\\x00-\\x7F]", "?") : whole;
    String model = bench.get("model").asText();
    List<String> texts = model.startsWith("grep") ? List.of(text.split("\n", 0)) : List.of(text);
    Pattern pattern = Pattern.compile(regex, Pattern.UNIX_LINES);
    int groups =
        model.endsWith("captures") ? Math.min(MAX_GROUPS, pattern.matcher("").groupCount()) : 0;
    View view =
        Program.compile(
                "create view V as extract regex /"
                    + literal(regex)
                    + "/ with flags 'UNIX_LINES' on D.text return "
                    + IntStream.rangeClosed(0, groups)
                        .mapToObj(g -> "group " + g + " as g" + g)
                        .collect(joining(" and "))
                    + " from Document D; output view V;")
            .view("V");
    String[] columns = view.columns().toArray(String[]::new);
    Timing aqlc =
        Timing.of(
            tally -> {
              for (String each : texts) {
                for (Row row : view.extract(each)) {
                  for (int g = 0; g < columns.length; g++) {
                    Cell cell = row.get(columns[g]);
                    if (cell != null) {
                      tally.add(g, cell.begin(), cell.end());
                    }
                  }
                }
              }
            });
    Timing java =
        DeepStack.call(
            () ->
                Timing.of(
                    tally -> {
                      for (String each : texts) {
                        for (Matcher m = pattern.matcher(each); m.find(); ) {
                          for (int g = 0; g <= groups; g++) {
                            if (m.start(g) >= 0) {
                              tally.add(g, m.start(g), m.end(g));
                            }
                          }
                        }
                      }
                    }));
    Timing rival =
        pcre2 == null
            ? null
            : Timing.ofRival(
                pcre2,
                Files.writeString(scratch.resolve("regex"), regex).toString(),
                Files.writeString(scratch.resolve("haystack"), text).toString(),
                Integer.toString(groups),
                model.startsWith("grep") ? "lines" : "whole");
    // A rival that cannot compile the regex prints -1 rows.
    double[] ratios = {
      aqlc.against(java), rival == null || rival.rows() < 0 ? Double.NaN : aqlc.against(rival)
    };
    System.out.printf(
        "| %s | %,d | %,.0f | %.2f | %.2f |%n",
        name, aqlc.rows(), aqlc.speed(text), ratios[0], ratios[1]);
    return ratios;
  }

  static String literal(String regex) {
    return Pattern.compile("(?s)\\\\.|/")
        .matcher(regex)
        .replaceAll(m -> m.group().equals("/") ? "\\\\/" : "$0");
  }

  private static String regex(JsonNode regex, Path folder) throws IOException {
    if (regex.isTextual()) {
      return regex.asText();
    }
    String text = Files.readString(folder.resolve(regex.get("path").asText()));
    return regex.has("per-line")
        ? text.lines()
            .map(line -> regex.path("literal").asBoolean() ? line : "(?:" + line + ")")
            .collect(joining("|"))
        : text.strip();
  }

  private static String haystack(JsonNode haystack, Path folder) throws IOException {
    if (haystack.isTextual() || haystack.has("contents")) {
      return haystack.isTextual()
          ? haystack.asText()
          : haystack.get("contents").asText().repeat(haystack.path("repeat").asInt(1));
    }
    String text =
        new String(Files.readAllBytes(folder.resolve(haystack.get("path").asText())), UTF_8);
    return haystack.has("line-end")
        ? text.lines()
            .limit(haystack.get("line-end").asInt())
            .skip(haystack.path("line-start").asInt())
            .collect(joining("\n", "", "\n"))
        : text;
  }
}
