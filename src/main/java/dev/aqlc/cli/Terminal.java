package dev.aqlc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Listener;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.source.Texts;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The standard streams. Results go to one, and notes and progress to the other, both in UTF-8. */
final class Terminal implements Listener {
  private static final long PROGRESS_NANOS = 200_000_000;

  private final OutputStream stdout;
  private final Map<String, String> environment;
  private final Writer out;
  private final PrintWriter err;
  private final boolean outIsTerminal;
  private final boolean errIsTerminal;
  private final boolean allowsColour;
  private long nextProgress = System.nanoTime() + 3 * PROGRESS_NANOS;
  private boolean showsProgress;

  Terminal(
      OutputStream stdout,
      OutputStream stderr,
      boolean outIsTerminal,
      boolean errIsTerminal,
      Map<String, String> environment) {
    this.stdout = stdout;
    this.environment = environment;
    this.out = new BufferedWriter(new OutputStreamWriter(stdout, UTF_8), 1 << 16);
    this.err = new PrintWriter(new OutputStreamWriter(stderr, UTF_8));
    this.outIsTerminal = outIsTerminal;
    this.errIsTerminal = errIsTerminal;
    allowsColour =
        environment.getOrDefault("NO_COLOR", "").isEmpty()
            && !"dumb".equals(environment.get("TERM"));
  }

  /**
   * The launcher knows, and says. Without it, Java can tell only whether input and output both are.
   */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isAttached(String stream) {
    String told = System.getProperty("aqlc.terminal");
    java.io.Console console = told == null ? System.console() : null;
    try {
      return told != null
          ? told.contains(stream)
          : console != null
              && (Runtime.version().feature() < 22
                  || Boolean.TRUE.equals(
                      java.io.Console.class.getMethod("isTerminal").invoke(console)));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  String variable(String name) {
    return environment.getOrDefault(name, "");
  }

  Writer out() {
    return out;
  }

  /** Writes a result at once. */
  void print(String text) {
    try {
      out.append(text).flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  OutputStream bytes() {
    return stdout;
  }

  /**
   * Names for the two streams, where the system has them. A shell may have sent either to a file.
   */
  List<Path> files() {
    return stdout instanceof java.io.FileOutputStream
        ? List.of(Path.of("/dev/stdout"), Path.of("/dev/stderr"))
        : List.of();
  }

  boolean outIsTerminal() {
    return outIsTerminal;
  }

  boolean colour() {
    return outIsTerminal && allowsColour;
  }

  void report(List<Diagnostic> diagnostics) {
    diagnostics.forEach(
        diagnostic ->
            printError(Renderer.render(diagnostic, errIsTerminal && allowsColour) + "\n"));
  }

  void error(String message) {
    printError(
        Renderer.paint("error", "1;31", errIsTerminal && allowsColour)
            + ": "
            + Texts.escape(message)
            + "\n");
  }

  @Override
  public void note(String text) {
    printError("note: " + Texts.escape(text) + "\n");
  }

  void printError(String text) {
    err.print((showsProgress ? "\r\033[K" : "") + text);
    err.flush();
    showsProgress = false;
  }

  @Override
  public void progress(String activity, int done, int total, String noun) {
    if (errIsTerminal && (done == total ? showsProgress : System.nanoTime() - nextProgress >= 0)) {
      printError(
          done == total
              ? ""
              : activity + " " + Texts.number(done) + " of " + Texts.count(total, noun));
      showsProgress = done < total;
      nextProgress = System.nanoTime() + PROGRESS_NANOS;
    }
  }
}
