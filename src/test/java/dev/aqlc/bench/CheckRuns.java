package dev.aqlc.bench;

import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.Workspace;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How long verdicts take. */
public final class CheckRuns {
  private CheckRuns() {}

  /** The empty program whose start is the yardstick. */
  public static void main(String[] args) {}

  static void run() throws Exception {
    List<Path> paper =
        Workspace.walk(Programs.CASES.resolve("stability")).stream()
            .filter(file -> file.getFileName().toString().startsWith("paper-"))
            .toList();
    Timing empty =
        Timing.ofProcess(
            20, List.of("java", "-cp", "target/test-classes", CheckRuns.class.getName()));
    Timing cold =
        Timing.ofProcess(
            10,
            Stream.concat(Stream.of("./aqlc", "check"), paper.stream().map(Path::toString))
                .toList());
    System.out.printf(
        "%n| Checking | Result |%n|---|---|%n| Cold, the %d paper programs | %.0f ms, %.1f times an"
            + " empty JVM's %.0f ms |%n",
        paper.size(),
        cold.seconds() * 1000,
        cold.seconds() / empty.seconds(),
        empty.seconds() * 1000);
    warm("as in the editor", paper, CheckOptions.verdictOnly(Budget.DEFAULT));
    warm(
        "with the paper's conditions and repairs",
        paper,
        new CheckOptions(false, Budget.DEFAULT, true, true));
    warm(
        "by the paper's conditions alone",
        paper,
        new CheckOptions(true, Budget.DEFAULT, true, false));
    double hundred = check(project(100), CheckOptions.verdictOnly(Budget.DEFAULT));
    double thousand = check(project(1000), CheckOptions.verdictOnly(Budget.DEFAULT));
    System.out.printf(
        "| Warm, 100 and 1,000 views in one file | %.0f ms and %.0f ms, %.1f times |%n",
        hundred, thousand, thousand / hundred);
  }

  private static void warm(String how, List<Path> programs, CheckOptions options) {
    double[] times =
        programs.stream()
            .mapToDouble(file -> check(Programs.read(file), options))
            .sorted()
            .toArray();
    System.out.printf(
        "| Warm, each compiled and checked %s | median %.1f ms, slowest %.1f ms |%n",
        how, times[times.length / 2], times[times.length - 1]);
  }

  private static double check(String program, CheckOptions options) {
    return 1000
        * Timing.of(tally -> Gate.check(Binder.compile("a.aql", program), options)).seconds();
  }

  /** Every fourth view is unstable. */
  private static String project(int views) {
    return IntStream.range(0, views)
        .mapToObj(
            i ->
                "create view V%1$d as extract regex /key%1$04d=(?<x>%2$s/ on D.text from Document D;\noutput view V%1$d;\n"
                    .formatted(i, i % 4 == 0 ? "\\d|\\w\\d)" : "\\d+);"))
        .collect(joining());
  }
}
