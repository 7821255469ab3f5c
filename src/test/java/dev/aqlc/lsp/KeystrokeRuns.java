package dev.aqlc.lsp;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The benchmark's part on the language server: from a keystroke to its error, while verdicts are
 * still being worked out.
 */
public final class KeystrokeRuns {
  private static final String URI = "untitled:large";
  private static final int KEYSTROKES = 60;

  private KeystrokeRuns() {}

  public static void run() throws IOException {
    String program =
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    """
                    create view Code%d as
                      extract regex /\\b[A-Z]{2,4}-%1$d\\d{2,6}\\b/ on D.text as code
                      from Document D;

                    create view Pair%1$d as
                      select A.code as first, B.code as second
                      from Code%1$d A, Code%d B
                      where FollowsTok(A.code, B.code, 0, 3);
                    output view Pair%1$d;

                    """
                        .formatted(i, i / 2))
            .collect(joining());
    long[] errors = new long[KEYSTROKES];
    long[] hovers = new long[KEYSTROKES];
    try (Editor editor = Editor.started("{}")) {
      editor.type(URI, program);
      editor.result("textDocument/documentSymbol", editor.at(URI, "Pair7", Map.of()));
      for (int i = 0; i < KEYSTROKES; i++) {
        long start = System.nanoTime();
        editor.type(URI, program.replace("from Code150 A", "from Unknown" + i + " A"));
        editor.diagnosticsWith("Unknown" + i);
        errors[i] = (System.nanoTime() - start) / 1_000_000;
        start = System.nanoTime();
        editor.result("textDocument/hover", editor.at(URI, "Pair7", Map.of()));
        hovers[i] = (System.nanoTime() - start) / 1_000_000;
      }
    }
    System.out.printf(
        "%n| %,d lines, ms | First | Median | Slowest |%n|---|--:|--:|--:|%n",
        program.lines().count());
    print("From a keystroke to its error", errors);
    print("A hover", hovers);
  }

  private static void print(String work, long[] times) {
    long first = times[0];
    Arrays.sort(times);
    System.out.printf(
        "| %s | %d | %d | %d |%n", work, first, times[times.length / 2], times[times.length - 1]);
  }
}
