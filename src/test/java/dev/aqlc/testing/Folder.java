package dev.aqlc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.TextFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A scratch folder. */
public record Folder(Path root) {
  public Path path(String name) {
    return root.resolve(name);
  }

  @com.google.errorprone.annotations.CanIgnoreReturnValue
  public Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  @com.google.errorprone.annotations.CanIgnoreReturnValue
  public Path write(String name, byte[] bytes) {
    AtomicFiles.write(path(name), out -> out.write(bytes));
    return path(name);
  }

  public byte[] bytes(String name) {
    return TextFile.readBytes(path(name), TextFile.MAX_BYTES);
  }

  public String read(String name) {
    return new String(bytes(name), UTF_8);
  }

  /** Whether a program is on the PATH. */
  public static boolean hasProgram(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
  }
}
