package dev.aqlc.io;

import dev.aqlc.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The files that a command itself reads and writes, each with what it is. None may be written over,
 * or taken for a document.
 */
public final class OwnFiles {
  private final Map<Object, String> roles = new HashMap<>();

  /** The role can follow "it is", as "the table" can. */
  public void input(Path file, String role) {
    if (Files.isRegularFile(file)) {
      roles.putIfAbsent(identity(file), role);
    }
  }

  /**
   * Adds a file that is going to be written.
   *
   * @throws InputException if it has another role
   */
  public void output(Path file, String role) {
    if (Files.isDirectory(file)) {
      throw new InputException("cannot write " + file + ": it is a folder");
    }
    if (!Files.exists(file) || Files.isRegularFile(file)) {
      requireNone(file);
      roles.put(identity(file), role);
    }
  }

  /** Throws {@link InputException} if writing there would replace one of these files. */
  public void requireNone(Path file) {
    roleOf(file)
        .ifPresent(
            role -> {
              throw new InputException("will not write over " + file + ": it is " + role);
            });
  }

  public Optional<String> roleOf(Path file) {
    return Optional.ofNullable(roles.get(identity(file)));
  }

  /** For a file whose attributes are at hand. */
  public Optional<String> roleOf(Path file, BasicFileAttributes attributes) {
    return attributes.fileKey() == null
        ? roleOf(file)
        : Optional.ofNullable(roles.get(attributes.fileKey()));
  }

  /** The same under every name that a file has. */
  private static Object identity(Path file) {
    try {
      Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      return key != null ? key : FileNames.real(file);
    } catch (IOException e) {
      return FileNames.real(file);
    }
  }
}
