package dev.aqlc.io;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Where a compilation gets its files. Texts given in memory hide those on disk, and each file is
 * read once.
 */
public final class SourceFiles {
  public static final long MAX_BYTES = 32_000_000;

  private final Map<String, String> given;
  private final Map<Path, String> byRealPath = new HashMap<>();
  private final boolean readsDisk;
  private final Map<String, List<String>> notes = new HashMap<>();
  private final Map<String, Source> loaded = new TreeMap<>();

  private SourceFiles(Map<String, String> given, boolean readsDisk) {
    this.given = new HashMap<>();
    given.forEach((name, text) -> this.given.put(nameOf(Path.of(name)), text));
    this.readsDisk = readsDisk;
  }

  /** The disk, under some unsaved texts. Those are seen through symbolic links too. */
  public static SourceFiles onDisk(Map<String, String> unsaved) {
    SourceFiles files = new SourceFiles(unsaved, true);
    unsaved.forEach((name, text) -> files.byRealPath.put(FileNames.real(Path.of(name)), text));
    return files;
  }

  public static SourceFiles inMemory(Map<String, String> texts) {
    return new SourceFiles(texts, false);
  }

  /** The disk, under files as they were read before. */
  public static SourceFiles again(List<Source> sources) {
    SourceFiles files = onDisk(Map.of());
    sources.forEach(
        source -> {
          files.loaded.put(source.name(), source);
          files.given.put(source.name(), source.text());
        });
    return files;
  }

  /** A path as messages show it: normalised, with forward slashes. */
  public static String nameOf(Path path) {
    return path.normalize().toString().replace(File.separatorChar, '/');
  }

  public boolean exists(Path file) {
    return given.containsKey(nameOf(file)) || (readsDisk && Files.isRegularFile(file));
  }

  /** Reads a file, or throws {@link InputException}. */
  public Source read(Path file) {
    if (file.toString().endsWith(".tam")) {
      throw new InputException(
          "cannot read "
              + file
              + ": aqlc does not read compiled modules; name the module's source folder");
    }
    return read(file, false);
  }

  /** Like {@link #read}, but refuses a file whose encoding is unknown. */
  public Source readDictionary(Path file) {
    return read(file, true);
  }

  /** The files that have been read from the disk. */
  public List<Path> filesRead() {
    return loaded.values().stream().flatMap(source -> source.file().stream()).toList();
  }

  /** What users have to be told about how a file was read. */
  public List<String> notesAbout(Source file) {
    return notes.getOrDefault(file.name(), List.of());
  }

  /**
   * A file on disk as the text that a reader makes of it. The reader is handed a place for its
   * notes.
   */
  public Source readThrough(Path file, Function<Consumer<String>, String> reader) {
    return given.containsKey(nameOf(file)) || !readsDisk
        ? read(file)
        : loaded.computeIfAbsent(
            nameOf(file), name -> new Source(name, reader.apply(note -> note(file, note)), file));
  }

  private void note(Path file, String note) {
    notes.computeIfAbsent(nameOf(file), name -> new ArrayList<>()).add(note);
  }

  private String readWords(Path file) {
    try {
      TextFile words = TextFile.decode(TextFile.readBytes(file, MAX_BYTES), null, false);
      if (words.encoding().basis() == Encoding.Basis.GUESS) {
        note(
            file,
            "guessed the encoding "
                + words.charset().name()
                + " for "
                + nameOf(file)
                + "; save it as UTF-8 to be sure");
      }
      return words.text();
    } catch (NotText e) {
      throw new InputException(
          "cannot read "
              + file
              + ": "
              + (e.isBinary() ? "it is binary, not text" : e.reason() + "; save it as UTF-8"));
    }
  }

  private Source read(Path file, boolean strictly) {
    return loaded.computeIfAbsent(
        nameOf(file),
        name -> {
          String text =
              given.containsKey(name) || byRealPath.isEmpty()
                  ? given.get(name)
                  : byRealPath.get(FileNames.real(file));
          if (text == null && !readsDisk) {
            throw new InputException("cannot read " + name + ": no such file");
          }
          if (text == null) {
            // A program may name odd characters on purpose. A misread dictionary would silently
            // match nothing.
            return new Source(
                name, strictly ? readWords(file) : TextFile.readText(file, MAX_BYTES), file);
          }
          return new Source(name, text.startsWith("\uFEFF") ? text.substring(1) : text);
        });
  }

  /** The AQL files directly in a folder, in name order. */
  public List<Path> programsIn(Path folder) {
    Set<String> names = new TreeSet<>();
    for (String name : given.keySet()) {
      if (nameOf(Path.of(name).resolveSibling("")).equals(nameOf(folder))) {
        names.add(name);
      }
    }
    if (readsDisk && Files.isDirectory(folder)) {
      try (Stream<Path> children = Files.list(folder)) {
        children.filter(Files::isRegularFile).forEach(file -> names.add(nameOf(file)));
      } catch (IOException e) {
        throw InputException.of("read", folder, e);
      }
    }
    return names.stream().map(Path::of).filter(SourceFiles::isProgram).toList();
  }

  public static boolean isProgram(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.toLowerCase(Locale.ROOT).endsWith(".aql") && !name.startsWith(".");
  }

  /** A file's name as seen from a folder. */
  public static String relative(String file, Path folder) {
    return nameOf(
        folder.toAbsolutePath().normalize().relativize(Path.of(file).toAbsolutePath().normalize()));
  }
}
