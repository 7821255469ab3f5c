package dev.aqlc.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.aqlc.Cell;
import dev.aqlc.Externals;
import dev.aqlc.Program;
import dev.aqlc.Row;
import dev.aqlc.View;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Other people's programs on many short documents, warm, through the public API. */
final class ProgramRuns {
  private static final List<String> EXTRACTORS =
      List.of(
          "enronTests/USAddress",
          "AQLBugTests/phoneBug2",
          "provenanceTests/PersonPhone-complex",
          "memoryTests/eDA/ne-ediscovery-personorgphoneaddress",
          "lotus/namedentity");

  private ProgramRuns() {}

  /** SystemT's extractors on its sample of mail. */
  static void extractors(Path testdata, String only, String systemt, Path scratch)
      throws Exception {
    Path folder = scratch.resolve("mail");
    List<String> mail = unpack(testdata.resolve("docs/common/ensmall.zip"), folder);
    Timing.heading("SystemT's extractors, MB/s", "Rows", "aqlc", "SystemT", "Times");
    double logSum = 0;
    List<String> names = EXTRACTORS.stream().filter(name -> name.matches(only)).toList();
    for (String name : names) {
      Path file = testdata.resolve("aql/" + name + ".aql");
      Path[] searchPath = {
        file.getParent(),
        file.resolveSibling("dictionaries"),
        testdata.resolve("dictionaries"),
        testdata.resolve("dictionaries/lotus"),
        testdata.resolve("dictionaries/" + name),
        testdata
      };
      Timing aqlc =
          allViews(
              Program.compile(file, searchPath).with(Externals.none().withLanguage("en")), mail);
      Timing rival =
          systemt == null
              ? null
              : Timing.ofRival(
                  systemt,
                  Stream.concat(
                          Stream.of(file, folder), Arrays.stream(searchPath).filter(Files::exists))
                      .map(Path::toString)
                      .toArray(String[]::new));
      logSum += rival == null ? Double.NaN : Math.log(aqlc.against(rival));
      ExtractionRuns.compare("`" + name + "`", String.join("", mail), aqlc, rival);
    }
    System.out.printf("| Geometric mean | | | | %.1f |%n", Math.exp(logSum / names.size()));
  }

  /** Many masking rules, one a line, on SystemT's sample of clinical notes. */
  static void rules(Path testdata, Path file, String hyperscan, Path scratch) throws Exception {
    Path folder = scratch.resolve("notes");
    List<String> notes = unpack(testdata.resolve("docs/common/mtsamples.zip"), folder);
    List<String> rules = Files.readAllLines(file);
    Timing aqlc =
        allViews(
            Program.compile(
                IntStream.range(0, rules.size())
                    .mapToObj(
                        i ->
                            "create view V%d as extract regex /%s/ on D.text return group 0 as x from Document D; output view V%1$d;"
                                .formatted(i, RebarRuns.literal(rules.get(i))))
                    .collect(joining("\n"))),
            notes);
    List<Pattern> patterns =
        rules.stream().map(rule -> Pattern.compile(rule, Pattern.DOTALL)).toList();
    Timing java =
        Timing.of(
            tally ->
                notes.forEach(
                    note ->
                        patterns.forEach(
                            pattern ->
                                pattern
                                    .matcher(note)
                                    .results()
                                    .forEach(m -> tally.add(0, m.start(), m.end())))));
    String text = String.join("", notes);
    Timing.heading("Masking rules, MB/s", "Rows", "aqlc", "java.util.regex", "Times");
    ExtractionRuns.compare(rules.size() + " rules", text, aqlc, java);
    if (hyperscan != null) {
      Timing rival = Timing.ofRival(hyperscan, file.toString(), folder.toString());
      System.out.printf(
          "%nHyperscan finds the ends of all matches of the %d rules that it accepts at %,.0f"
              + " MB/s.%n",
          rival.rows(), rival.speed(text));
    }
  }

  /** Asks for one view after another, as a program that uses the API would. */
  private static Timing allViews(Program program, List<String> documents) {
    return Timing.of(
        6,
        tally -> {
          for (String document : documents) {
            for (View view : program.views()) {
              for (Row row : view.extract(document)) {
                tally.rows++;
                for (int column = 0; column < row.columns().size(); column++) {
                  Cell cell = row.get(row.columns().get(column));
                  tally.checksum +=
                      cell != null && cell.isSpan()
                          ? (column + 1) * (31L * cell.begin() + cell.end())
                          : 0;
                }
              }
            }
          }
        });
  }

  /** Gives the texts of an archive, and writes them to a folder in UTF-8. */
  private static List<String> unpack(Path zip, Path folder) throws IOException {
    Files.createDirectories(folder);
    List<String> texts = new ArrayList<>();
    try (FileSystem archive = FileSystems.newFileSystem(zip);
        Stream<Path> files = Files.walk(archive.getPath("/"))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        texts.add(new String(Files.readAllBytes(file), ISO_8859_1));
        Files.writeString(
            folder.resolve("%05d.txt".formatted(texts.size())), texts.get(texts.size() - 1));
      }
    }
    return texts;
  }
}
