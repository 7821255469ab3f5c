package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The outcome of running the command in this process. */
public record Cli(int exit, String out, String err) {
  public static Cli run(Object... arguments) {
    return on(false, Map.of(), arguments);
  }

  static Cli on(boolean terminal, Map<String, String> environment, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exit =
        Main.run(
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new),
            new Terminal(out, err, terminal, terminal, environment));
    return new Cli(exit, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** The command as a process of its own. */
  public static List<String> command(Object... arguments) {
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()),
            Arrays.stream(arguments).map(Object::toString))
        .toList();
  }

  /** Asserts the exit code, and that each text is in the output or among the notes. */
  @com.google.errorprone.annotations.CanIgnoreReturnValue
  public Cli expect(int code, String... texts) {
    assertWithMessage("%s%s", out, err).that(exit).isEqualTo(code);
    Arrays.stream(texts).forEach(text -> assertThat(out + err).contains(text));
    return this;
  }

  public JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
