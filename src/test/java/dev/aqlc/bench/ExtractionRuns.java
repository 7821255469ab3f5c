package dev.aqlc.bench;

import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Span;
import dev.aqlc.testing.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Warm extraction on one thread. aqlc builds its whole table, and every span is read back. */
final class ExtractionRuns {
  private static final List<String> PATTERNS =
      List.of(
          "Failed password for (?:invalid user )?(\\w+) from",
          "user=(\\w+)",
          "blk_(-?\\d+)",
          "(ERROR|WARN|FATAL)",
          "(?i)(connection|session) ",
          "\"([^\"\\n]*)\"",
          "([\\w.]+@[\\w.]+)",
          "(0x[0-9a-f]+)",
          "(\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}\\.\\d{1,3})",
          "(\\d{4}-\\d{2}-\\d{2})",
          "\\b([A-Z][a-z]+ [A-Z][a-z]+)\\b",
          "([0-9a-f]{8,})",
          "(\\d+)",
          "([A-Za-z]+)");

  /** The work, the AQL regex, and the same in REQL. */
  private static final List<List<String>> ALL =
      List.of(
          List.of(
              "literal context",
              " from (?<a>\\d+\\.\\d+\\.\\d+\\.\\d+) ",
              " from !a{\\d+\\.\\d+\\.\\d+\\.\\d+} "),
          List.of(
              "no literal",
              "[^0-9a-f](?<a>[0-9a-f]{8})[^0-9a-f]",
              "[^0-9a-f]!a{[0-9a-f]{8}}[^0-9a-f]"),
          List.of(
              "two captures across a gap",
              " (?<a>\\d\\d:\\d\\d:\\d\\d) [^\\n]* port (?<b>\\d+) ",
              " !a{\\d\\d:\\d\\d:\\d\\d} [^\\n]* port !b{\\d+} "),
          List.of("dense, overlapping", "(?<a>\\d+)", "!a{\\d+}"));

  private static final String DICTIONARY =
      """
      create dictionary Cues as ('from', 'port', 'user', 'uid', 'block', 'task', 'status', 'len', 'invalid user', 'for user', 'size', 'id');
      create view Cue as extract dictionary 'Cues' on D.text as cue from Document D;
      create view Number as extract regex /\\d+/ on D.text as n from Document D;
      create view Pair as select CombineSpans(C.cue, N.n) as m from Cue C, Number N where FollowsTok(C.cue, N.n, 0, 2);
      create view Result as select P.m from Pair P consolidate on P.m using 'ContainedWithin';
      output view Result;
      """;

  private ExtractionRuns() {}

  static void leftToRight(String text) {
    Timing.heading("Left to right, MB/s", "Rows", "aqlc", "java.util.regex", "RE2/J", "Times Java");
    double logSum = 0;
    for (String regex : PATTERNS) {
      Timing aqlc = aqlc(Programs.extracting("regex", regex), text);
      Pattern jdk = Pattern.compile(regex);
      com.google.re2j.Pattern re2 = com.google.re2j.Pattern.compile(regex);
      Timing java =
          Timing.of(
              tally -> {
                for (Matcher m = jdk.matcher(text); m.find(); ) {
                  tally.add(0, m.start(1), m.end(1));
                }
              });
      Timing re2j =
          Timing.of(
              tally -> {
                for (com.google.re2j.Matcher m = re2.matcher(text); m.find(); ) {
                  tally.add(0, m.start(1), m.end(1));
                }
              });
      logSum += Math.log(aqlc.against(java));
      System.out.printf(
          "| `%s` | %,d | %,.0f | %,.0f | %,.0f | %.1f |%n",
          regex.replace("|", "\\|"),
          aqlc.rows(),
          aqlc.speed(text),
          java.speed(text),
          aqlc.speed(text) / aqlc.against(re2j),
          aqlc.against(java));
    }
    System.out.printf("| Geometric mean | | | | | %.1f |%n", Math.exp(logSum / PATTERNS.size()));
  }

  static void allMatches(String text, String rematch, Path scratch) throws Exception {
    Timing.heading("All matches, MB/s", "Rows", "aqlc", "REmatch", "Times");
    Path file = Files.writeString(scratch.resolve("all.txt"), text);
    for (List<String> work : ALL) {
      Timing aqlc =
          aqlc(
              "create view V as extract all regex /"
                  + work.get(1)
                  + "/ on D.text from Document D; output view V;",
              text);
      compare(
          work.get(0),
          text,
          aqlc,
          rematch == null ? null : Timing.ofRival(rematch, work.get(2), file.toString()));
    }
  }

  static void dictionary(String whole, String systemt, Path scratch) throws Exception {
    Timing.heading("SystemT operators, MB/s", "Rows", "aqlc", "SystemT", "Times");
    String text = whole.substring(0, 4_000_000);
    String[] files = {
      Files.writeString(scratch.resolve("cues.aql"), DICTIONARY).toString(),
      Files.writeString(scratch.resolve("cues.txt"), text).toString()
    };
    compare(
        "dictionary, `FollowsTok`, `consolidate`",
        text,
        aqlc(DICTIONARY, text),
        systemt == null ? null : Timing.ofRival(systemt, files));
  }

  static void compare(String name, String text, Timing aqlc, Timing rival) {
    System.out.printf(
        "| %s | %,d | %,.1f | %s |%n",
        name,
        aqlc.rows(),
        aqlc.speed(text),
        rival == null
            ? "not run | "
            : String.format("%,.1f | %.1f", rival.speed(text), aqlc.against(rival)));
  }

  static void scaling() {
    Timing.heading("Hostile input", "1 MB, ms", "10 MB, ms", "Ratio");
    for (List<String> work :
        List.of(
            List.of("regex", "([0-9]+\\.?)+x", "1", "x "),
            List.of("regex", "([0-9]+\\.?)+[a-z]", "1", ""),
            List.of("regex", "(a*b|a)", "a", ""),
            List.of("regex", "(a)(?=a*$)", "a", ""),
            List.of("all regex", "(a).*(b)", "a", "b"))) {
      String program =
          "create view V as extract "
              + work.get(0)
              + " /"
              + work.get(1)
              + "/ on D.text return group 1 as a"
              + (work.get(0).startsWith("all") ? " and group 2 as b" : "")
              + " from Document D; output view V;";
      String tail = work.get(3).equals("x ") ? " x" : work.get(3);
      double small = aqlc(program, work.get(2).repeat(1_000_000) + tail).seconds();
      double large = aqlc(program, work.get(2).repeat(10_000_000) + tail).seconds();
      System.out.printf(
          "| %s `%s` on a run of `%s` | %.1f | %.1f | %.1f |%n",
          work.get(0),
          work.get(1).replace("|", "\\|"),
          work.get(2),
          small * 1000,
          large * 1000,
          large / small);
    }
  }

  private static Timing aqlc(String program, String text) {
    Operator view = Programs.output(program).view();
    Engine engine = new Engine(List.of(view), Integer.MAX_VALUE);
    return Timing.of(
        tally -> {
          Table table = engine.extract(view, text);
          for (int row = 0; row < table.size(); row++) {
            for (int column = 0; column < table.width(); column++) {
              Span span = table.span(row, column);
              tally.add(column, span.begin(), span.end());
            }
          }
        });
  }
}
