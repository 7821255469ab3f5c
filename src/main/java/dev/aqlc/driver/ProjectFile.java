package dev.aqlc.driver;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.aqlc.automata.Budget;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.plan.Supplies;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options that a team repeats, which the command line, the editor and the plugin all read.
 * docs/commands.md describes the file. What it does not set is null or empty.
 *
 * @param file where it was read from, unless it is {@link #NONE}
 * @param sample a document on which an editor shows matches
 */
public record ProjectFile(
    @Nullable Path file,
    List<Path> searchPath,
    @Nullable Path baseline,
    @Nullable Long budget,
    @Nullable String language,
    @Nullable Path sample) {
  public static final String NAME = "aqlc.project.json";
  public static final ProjectFile NONE = new ProjectFile(null, List.of(), null, null, null, null);

  private static final String VERSION = "1";
  private static final List<String> KEYS =
      List.of("aqlcProject", "searchPath", "baseline", "budget", "language", "sample");
  public static final long MAX_BUDGET = 1L << 40;

  /**
   * That of a program or a folder. Its paths are relative if the given one is.
   *
   * @throws InputException if it is malformed
   */
  public static ProjectFile around(Path path) {
    return find(path).map(ProjectFile::read).orElse(NONE);
  }

  /** The nearest, in the path's folder or above it, but not above the root of a Git repository. */
  public static Optional<Path> find(Path path) {
    for (Path folder = path.toAbsolutePath().normalize();
        folder != null;
        folder = folder.getParent()) {
      Path file = folder.resolve(NAME);
      if (Files.isRegularFile(file)) {
        return Optional.of(
            path.isAbsolute() ? file : Path.of("").toAbsolutePath().relativize(file));
      }
      if (Files.exists(folder.resolve(".git"))) {
        break;
      }
    }
    return Optional.empty();
  }

  private static ProjectFile read(Path file) {
    Map<String, JsonElement> fields = fields(file);
    try {
      String version =
          fields.containsKey("aqlcProject") ? fields.get("aqlcProject").toString() : VERSION;
      if (!version.equals(VERSION)) {
        throw new IllegalArgumentException(
            "it has version " + version + ", and this aqlc reads version " + VERSION);
      }
      for (String key : fields.keySet()) {
        if (!KEYS.contains(key)) {
          throw new IllegalArgumentException(
              "there is no option `" + key + "`; " + Spelling.suggest(key, KEYS, "options"));
        }
      }
      return new ProjectFile(
          file,
          folders(file, fields.get("searchPath")),
          path(file, "baseline", fields.get("baseline")),
          budget(fields.get("budget")),
          language(fields.get("language")),
          path(file, "sample", fields.get("sample")));
    } catch (IllegalArgumentException e) {
      throw new InputException("cannot read " + file + ": " + e.getMessage());
    }
  }

  private static Map<String, JsonElement> fields(Path file) {
    Map<String, JsonElement> fields = new LinkedHashMap<>();
    JsonReader reader = new JsonReader(new StringReader(TextFile.readText(file, 1 << 20)));
    try {
      reader.beginObject();
      while (reader.hasNext()) {
        String key = reader.nextName();
        if (fields.put(key, JsonParser.parseReader(reader)) != null) {
          throw new InputException("cannot read " + file + ": it sets `" + key + "` twice");
        }
      }
      reader.endObject();
      if (reader.peek() == JsonToken.END_DOCUMENT) {
        return fields;
      }
    } catch (IOException | JsonParseException | IllegalStateException e) {
      // The reader knows the place, and its messages are for programmers.
    }
    throw new InputException(
        "cannot read "
            + file
            + ": it has to be one JSON object, and breaks"
            + reader.toString().replaceFirst("(?s).*?( at line \\d+ column \\d+).*", "$1"));
  }

  private static List<Path> folders(Path file, @Nullable JsonElement value) {
    if (value != null && !value.isJsonArray()) {
      throw new IllegalArgumentException(
          "`searchPath` has to be a list of folders, such as [\"lib\"]");
    }
    return value == null
        ? List.of()
        : value.getAsJsonArray().asList().stream()
            .map(each -> requireNonNull(path(file, "searchPath", each)))
            .toList();
  }

  private static @Nullable Path path(Path file, String key, @Nullable JsonElement value) {
    return value == null ? null : file.resolveSibling(text(key, value)).normalize();
  }

  private static String text(String key, JsonElement value) {
    if (!(value instanceof JsonPrimitive primitive && primitive.isString())) {
      throw new IllegalArgumentException(
          "`" + key + "` takes text in double quotes, and not " + value);
    }
    return primitive.getAsString();
  }

  private static @Nullable Long budget(@Nullable JsonElement value) {
    if (value != null && !value.toString().matches("[1-9]\\d{0,17}")) {
      throw new IllegalArgumentException(
          "`budget` has to be a whole number of at least 1, and not " + value);
    }
    return value == null ? null : Math.min(value.getAsLong(), MAX_BUDGET);
  }

  private static @Nullable String language(@Nullable JsonElement value) {
    if (value != null && !Supplies.isLanguage(text("language", value))) {
      throw new IllegalArgumentException(
          "`language` takes a code of ISO 639-1, such as \"en\", and not " + value);
    }
    return value == null ? null : value.getAsString();
  }

  /** Its budget, or else the default. */
  public long states() {
    return requireNonNullElse(budget, (long) Budget.DEFAULT);
  }

  /** A note on each other project file that is nearer to one of these programs. */
  public List<String> passedOver(List<ProgramFiles> programs) {
    Path used = file == null ? null : file.toAbsolutePath().normalize();
    return programs.stream()
        .flatMap(program -> find(program.entries().get(0)).stream())
        .distinct()
        .filter(other -> !other.toAbsolutePath().normalize().equals(used))
        .map(
            other ->
                other + " is not read, since it lies below the path; check its folder by itself")
        .toList();
  }

  /** The folders that the caller was given come first. */
  public List<Path> searchPathAfter(List<Path> given) {
    return Stream.concat(given.stream(), searchPath.stream()).distinct().toList();
  }

  /** A workspace with its search path and language. */
  public Workspace workspace(List<Path> given, Map<String, String> unsaved) {
    return new Workspace(
        searchPathAfter(given),
        unsaved,
        new Supplies(
            Map.of(), Map.of(), Map.of(), false, Stream.ofNullable(file).toList(), language));
  }
}
