package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** A program that extracts what stands in brackets, and a folder for its documents. */
record Workbench(Folder folder) {
  static Workbench in(Path root) {
    Workbench bench = new Workbench(new Folder(root));
    bench.folder.write(
        "p.aql",
        "create view V as extract regex /\\[(?<v>[^\\[\\]]*)\\]/ on D.text from Document D; output"
            + " view V;");
    return bench;
  }

  Path path(String name) {
    return folder.path(name);
  }

  void write(String name, String text) {
    folder.write(name, text);
  }

  void write(String name, String text, String charset) {
    folder.write(name, text.getBytes(Charset.forName(charset)));
  }

  String read(String name) {
    return folder.read(name);
  }

  boolean exists(String name) {
    return Files.exists(path(name), LinkOption.NOFOLLOW_LINKS);
  }

  /**
   * The words of a command, in which one that begins with {@code @}, or has {@code =@}, names a
   * file here.
   */
  Object[] words(String... words) {
    return Arrays.stream(words)
        .map(
            word ->
                word.replaceFirst("(^|=)@", "$1" + Matcher.quoteReplacement(folder.root() + "/")))
        .toArray();
  }

  Cli run(String line, String... more) {
    return Cli.run(
        words(
            Stream.concat(Arrays.stream(line.split(" ", -1)), Arrays.stream(more))
                .toArray(String[]::new)));
  }

  /** Writes X over every value. */
  Cli mask(String options) {
    return run("clean @p.aql @docs --rewrite v .+ X " + options);
  }

  /**
   * Starts a shell script here, in which {@code aqlc} is the command as a process of its own. What
   * it prints goes to the file {@code log}.
   */
  Process start(String script) throws IOException {
    String command = Cli.command().stream().map(word -> "'" + word + "'").collect(joining(" "));
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", script.replace("aqlc ", command + " "))
            .directory(folder.root().toFile())
            .redirectErrorStream(true)
            .redirectOutput(path("log").toFile());
    shell
        .environment()
        .putAll(Map.of("LC_ALL", "C.UTF-8", "GIT_CEILING_DIRECTORIES", folder.root().toString()));
    return shell.start();
  }

  /** Runs a script as {@link #start} does, asserts its exit code, and gives what it printed. */
  @com.google.errorprone.annotations.CanIgnoreReturnValue
  String shell(int exit, String script) throws IOException, InterruptedException {
    int actual = start(script).waitFor();
    assertWithMessage(read("log")).that(actual).isEqualTo(exit);
    return read("log");
  }

  /** Every name below a folder, hidden ones too. */
  List<String> list(String name) throws IOException {
    try (Stream<Path> tree = Files.walk(path(name))) {
      return tree.skip(1).map(file -> path(name).relativize(file).toString()).sorted().toList();
    }
  }
}
