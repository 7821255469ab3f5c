package dev.aqlc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The best time of some work, with the rows that it gave. */
record Timing(long rows, long checksum, double seconds) {
  /** In seconds. Work that takes so long is warm enough, and runs once. */
  private static final int LONG_ROUND = 20;

  /**
   * Counts rows, and sums (column number) * (31 * begin + end) over their spans, with columns
   * numbered from 1.
   */
  static final class Tally {
    long rows;
    long checksum;

    void add(int column, int begin, int end) {
      rows += column == 0 ? 1 : 0;
      checksum += (column + 1) * (31L * begin + end);
    }
  }

  /** Runs for at least a second and three rounds, after a round to warm up. */
  static Timing of(Consumer<Tally> work) {
    return of(1, work);
  }

  /** A large program needs more seconds for the JIT compiler. */
  static Timing of(int leastSeconds, Consumer<Tally> work) {
    Timing best = once(work);
    if (best.seconds > LONG_ROUND) {
      return best;
    }
    long deadline = System.nanoTime() + leastSeconds * 1_000_000_000L;
    for (int round = 0; round < 3 || System.nanoTime() < deadline; round++) {
      Timing timing = once(work);
      best = timing.seconds < best.seconds ? timing : best;
    }
    return best;
  }

  private static Timing once(Consumer<Tally> work) {
    Tally tally = new Tally();
    long start = System.nanoTime();
    work.accept(tally);
    return new Timing(tally.rows, tally.checksum, (System.nanoTime() - start) / 1e9);
  }

  /** A rival that measures itself. */
  static Timing ofRival(String command, String... arguments) throws Exception {
    String[] fields =
        output(
                Stream.concat(Arrays.stream(command.split(" ", -1)), Arrays.stream(arguments))
                    .toList(),
                Map.of())
            .strip()
            .split("\\s+", -1);
    return new Timing(
        Long.parseLong(fields[0]), Long.parseLong(fields[1]), Double.parseDouble(fields[2]));
  }

  /** A whole process, best of some rounds. Its rows are the number that it prints, if any. */
  static Timing ofProcess(int rounds, List<String> command) throws Exception {
    Timing best = null;
    for (int round = 0; round < rounds; round++) {
      long start = System.nanoTime();
      String printed = output(command, Map.of()).strip();
      double seconds = (System.nanoTime() - start) / 1e9;
      best =
          best == null || seconds < best.seconds
              ? new Timing(
                  printed.matches("\\d+") ? Long.parseLong(printed) : 0,
                  printed.hashCode(),
                  seconds)
              : best;
    }
    return best;
  }

  /** Throws unless the process ends with 0 or, as a check may, with 1. */
  static String output(List<String> command, Map<String, String> environment) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().putAll(environment);
    Process process = builder.start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() > (command.contains("check") ? 1 : 0)) {
      throw new IOException(command + " ended with " + process.exitValue());
    }
    return printed;
  }

  /** How many times faster this is than a rival, which has to have the same rows. */
  double against(Timing rival) {
    if (rows != rival.rows || checksum != rival.checksum) {
      throw new AssertionError("the rows differ: " + this + " and " + rival);
    }
    return rival.seconds / seconds;
  }

  double speed(String text) {
    return text.length() / 1e6 / seconds;
  }

  /** Starts a Markdown table. */
  static void heading(String... columns) {
    System.out.printf(
        "%n| %s |%n|---|%s%n", String.join(" | ", columns), "--:|".repeat(columns.length - 1));
  }
}
