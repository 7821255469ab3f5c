package dev.aqlc.bench;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Output;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whole processes, started through the launcher. */
final class ProcessRuns {
  private static final String ADDRESS = "(\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}\\.\\d{1,3})";

  private ProcessRuns() {}

  static void extraction(String text, Path scratch) throws Exception {
    String docs = documents(text, 360, 1_000_000, scratch.resolve("logs")).toString();
    Timing.heading(
        "360 files of 1 MB, seconds",
        "Plain Java",
        "aqlc, 1 thread",
        "Times Java",
        "aqlc, 2 threads",
        "Times 1 thread");
    for (String regex : List.of(ADDRESS, "user=(\\w+)", "\\b([A-Z][a-z]+ [A-Z][a-z]+)\\b")) {
      String program =
          Files.writeString(scratch.resolve("count.aql"), Programs.extracting("regex", regex))
              .toString();
      Timing plain =
          Timing.ofProcess(
              2,
              List.of(
                  "java", "-cp", "target/test-classes", PlainFind.class.getName(), regex, docs));
      Timing one =
          Timing.ofProcess(
              4, List.of("./aqlc", "extract", program, docs, "--count", "--threads", "1"));
      Timing two =
          Timing.ofProcess(
              4, List.of("./aqlc", "extract", program, docs, "--count", "--threads", "2"));
      System.out.printf(
          "| `%s` | %.2f | %.2f | %.1f | %.2f | %.2f |%n",
          regex,
          plain.seconds(),
          one.seconds(),
          one.against(plain),
          two.seconds(),
          two.against(one));
    }
    Timing.heading("The same files, warm, MB/s", "1 thread", "2 threads", "Times");
    Output output = Programs.output(Programs.extracting("regex", ADDRESS));
    Engine engine = new Engine(List.of(output.view()), Engine.DEFAULT_MAX_ROWS);
    IntFunction<Timing> warm =
        threads ->
            Timing.of(
                tally ->
                    new Extractions(
                            List.of(output),
                            new Corpus(Path.of(docs)),
                            Reading.DEFAULT,
                            threads,
                            note -> {})
                        .run(
                            new Corpus(Path.of(docs)).list().entries(),
                            (name, document) -> engine.extract(output.view(), document.text()),
                            table -> tally.add(0, (int) tally.rows * table.size(), table.size())));
    Timing one = warm.apply(1);
    Timing two = warm.apply(2);
    System.out.printf(
        "| Read, decode and extract addresses, in order | %,.0f | %,.0f | %.2f |%n",
        360 / one.seconds(), 360 / two.seconds(), two.against(one));
  }

  /** Each tool masks a fresh copy in place, and the results have to be the same bytes. */
  static void masking(String text, Path scratch) throws Exception {
    Path docs = scratch.resolve("masked");
    String program =
        Files.writeString(
                scratch.resolve("mask.aql"),
                Programs.extracting("regex", ADDRESS) + "redact V set x = '0.0.0.0';")
            .toString();
    Map<String, String> commands = new LinkedHashMap<>();
    commands.put(
        "`sed -i`",
        "LC_ALL=C sed -E -i 's/" + ADDRESS.replace("\\d", "[0-9]") + "/0.0.0.0/g' " + docs + "/*");
    commands.put("`perl -pi`", "perl -pi -e 's/" + ADDRESS + "/0.0.0.0/g' " + docs + "/*");
    for (int threads = 1; threads <= 2; threads++) {
      commands.put(
          "`redact`, threads: " + threads,
          "./aqlc clean "
              + program
              + " "
              + docs
              + " --in-place --uncovered keep --threads "
              + threads);
    }
    compare("the plain regex", commands, text, docs);
    commands.clear();
    commands.put(
        "`perl -pi`", "perl -pi -e 's/(?<![\\d.])" + ADDRESS + "(?!\\d)/0.0.0.0/g' " + docs + "/*");
    for (int threads = 1; threads <= 2; threads++) {
      commands.put(
          "`--rewrite`, threads: " + threads,
          "./aqlc clean samples/logs/addresses.aql "
              + docs
              + " --in-place --rewrite address .+ 0.0.0.0 --threads "
              + threads);
    }
    compare("the stable regex", commands, text, docs);
  }

  private static void compare(String rule, Map<String, String> commands, String text, Path docs)
      throws Exception {
    Timing.heading("Masking 170 files of 1 MB with " + rule, "Seconds", "Times the first");
    Timing first = null;
    for (Map.Entry<String, String> command : commands.entrySet()) {
      double seconds = Double.MAX_VALUE;
      for (int round = 0; round < 3; round++) {
        documents(text, 170, 1_000_000, docs);
        Timing.output(List.of("sync"), Map.of());
        seconds =
            Math.min(
                seconds, Timing.ofProcess(1, List.of("sh", "-c", command.getValue())).seconds());
      }
      Timing timing =
          new Timing(
              0,
              Timing.output(List.of("sh", "-c", "cat " + docs + "/* | cksum"), Map.of()).hashCode(),
              seconds);
      first = first == null ? timing : first;
      System.out.printf("| %s | %.2f | %.2f |%n", command.getKey(), seconds, timing.against(first));
    }
  }

  static void memory(String text, Path scratch) throws Exception {
    Timing.heading("Work", "Least heap that suffices, MB");
    String program = "samples/logs/addresses.aql";
    for (int count : List.of(1000, 10_000)) {
      String docs = documents(text, count, 20_000, scratch.resolve("docs" + count)).toString();
      Path table = scratch.resolve("table.csv");
      int export = leastHeap(8, "extract", program, docs, "-o", table.toString());
      AtomicInteger edits = new AtomicInteger();
      try (Stream<String> lines = Files.lines(table)) {
        Files.write(
            scratch.resolve("edited.csv"),
            lines
                .map(
                    line ->
                        line.startsWith("aqlc") || edits.getAndIncrement() >= 1000
                            ? line
                            : line.replaceFirst(",[\\d.]+,", ",0.0.0.0,"))
                .toList());
      }
      System.out.printf("| %,d documents of 20 kB: export | %d |%n", count, export);
      System.out.printf(
          "| %,d documents: `apply` of 1,000 edits | %d |%n",
          count,
          leastHeap(
              8, "apply", program, scratch.resolve("edited.csv").toString(), docs, "--dry-run"));
      System.out.printf(
          "| %,d documents: `clean` of every address | %d |%n",
          count,
          leastHeap(
              8,
              "clean",
              program,
              docs,
              "--rewrite",
              "address",
              ".+",
              "0.0.0.0",
              "--out",
              scratch.resolve("out" + count).toString()));
    }
    Path one = scratch.resolve("one.log");
    Files.write(
        one,
        IntStream.range(0, 2_000_000)
            .mapToObj(i -> "login from 10.%d.%d.%d ok".formatted(i >> 16, i >> 8 & 255, i & 255))
            .toList());
    Path exported = scratch.resolve("one.csv");
    Timing.output(
        List.of("./aqlc", "extract", program, one.toString(), "-o", exported.toString()), Map.of());
    try (Stream<String> lines = Files.lines(exported)) {
      Files.write(
          scratch.resolve("all.csv"),
          lines.map(line -> line.replaceFirst(",10\\.", ",11.")).toList());
    }
    System.out.printf(
        "| One document of %d MB: `apply` of 2 million edits | %d |%n",
        Files.size(one) / 1_000_000,
        leastHeap(
            410,
            "apply",
            program,
            scratch.resolve("all.csv").toString(),
            one.toString(),
            "--out",
            scratch.resolve("applied").toString()));
    Path large = scratch.resolve("large.log");
    try (Writer out = Files.newBufferedWriter(large)) {
      for (int i = 0; i < 500; i++) {
        out.append(text, i % 16 * 1_000_000, (i % 16 + 1) * 1_000_000);
      }
    }
    System.out.printf(
        "| One document of 500 MB: `extract --count` | %d |%n",
        leastHeap(1024, "extract", program, large.toString(), "--count"));
  }

  /** Tries heaps that grow by a quarter, or by 4 MB. */
  private static int leastHeap(int from, String... arguments) throws Exception {
    for (int heap = from; ; heap += Math.max(4, heap / 4)) {
      try {
        Timing.output(
            Stream.concat(Stream.of("./aqlc"), Arrays.stream(arguments)).toList(),
            Map.of("AQLC_JAVA_OPTS", "-Xmx" + heap + "m"));
        return heap;
      } catch (IOException e) {
        if (heap > 8 * from) {
          throw e;
        }
      }
    }
  }

  private static Path documents(String text, int count, int size, Path folder) throws IOException {
    Files.createDirectories(folder);
    for (int i = 0; i < count; i++) {
      int from = i % (text.length() / size) * size;
      Files.writeString(
          folder.resolve(String.format("%05d.log", i)), text.substring(from, from + size));
    }
    return folder;
  }
}
