package dev.aqlc.bench;

import dev.aqlc.lsp.KeystrokeRuns;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The benchmark that docs/performance.md reports. It is not part of the tests. */
@Command(name = "benchmark", mixinStandardHelpOptions = true)
public final class Benchmark implements Callable<Integer> {
  @Parameters(
      paramLabel = "PART",
      description =
          "extractors, rebar, rules, masking, regex, all, dictionary, scaling, process, check,"
              + " editor or memory (default: those that need no outside files).")
  List<String> parts =
      List.of(
          "masking",
          "regex",
          "all",
          "dictionary",
          "scaling",
          "process",
          "check",
          "editor",
          "memory");

  @Option(names = "--corpus", description = "A folder of logs (default: generated text).")
  Path corpus;

  @Option(
      names = "--rematch",
      description =
          "A command that takes a REQL query and a file, and prints rows, checksum and seconds.")
  String rematch;

  @Option(
      names = "--systemt",
      description =
          "A command that takes an AQL file, a text file or a folder of them, and a search path.")
  String systemt;

  @Option(
      names = "--testdata",
      description = "The folder system-t-runtime/testdata of IBM/SystemT.")
  Path testdata;

  @Option(names = "--rebar", description = "A copy of BurntSushi/rebar.")
  Path rebar;

  @Option(names = "--rules", description = "A file of masking regexes, one a line.")
  Path rules;

  @Option(
      names = "--pcre2",
      description =
          "A command that takes a file with a regex, a text file, a number of groups, and `lines`"
              + " or `whole`.")
  String pcre2;

  @Option(
      names = "--hyperscan",
      description = "A command that takes the rules and a folder of texts.")
  String hyperscan;

  @Option(
      names = "--only",
      description = "A regex for the names of the extractors or rebar cases to run.")
  String only = ".*";

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmark()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    String text = Logs.text(corpus, 16_000_000);
    Path scratch = Files.createTempDirectory(Path.of("target"), "benchmark");
    System.out.printf(
        "%s; Java %s; %d processors%n",
        corpus == null ? "generated text" : corpus,
        Runtime.version(),
        Runtime.getRuntime().availableProcessors());
    try {
      for (String part : parts) {
        switch (part) {
          case "extractors" -> ProgramRuns.extractors(testdata, only, systemt, scratch);
          case "rebar" -> RebarRuns.run(rebar, only, pcre2, scratch);
          case "rules" -> ProgramRuns.rules(testdata, rules, hyperscan, scratch);
          case "masking" -> ProcessRuns.masking(text, scratch);
          case "regex" -> ExtractionRuns.leftToRight(text);
          case "all" -> ExtractionRuns.allMatches(text, rematch, scratch);
          case "dictionary" -> ExtractionRuns.dictionary(text, systemt, scratch);
          case "scaling" -> ExtractionRuns.scaling();
          case "process" -> ProcessRuns.extraction(text, scratch);
          case "check" -> CheckRuns.run();
          case "editor" -> KeystrokeRuns.run();
          case "memory" -> ProcessRuns.memory(text, scratch);
          default -> throw new IllegalArgumentException("there is no part " + part);
        }
      }
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    return 0;
  }
}
