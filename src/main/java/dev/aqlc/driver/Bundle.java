package dev.aqlc.driver;

import dev.aqlc.bind.Binder;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.syntax.FileParser;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** A program's files as texts, under names that say nothing of the machine they came from. */
public record Bundle(Map<String, String> files, List<String> entries, List<String> searchPath)
    implements Serializable {
  public static Bundle of(Plan plan) {
    Map<Path, String> texts = new TreeMap<>();
    plan.texts().forEach((name, text) -> texts.put(absolute(Path.of(name)), text));
    boolean modular =
        plan.sources().stream()
            .anyMatch(
                source ->
                    SourceFiles.isProgram(Path.of(source.name()))
                        && FileParser.parse(source).module().isPresent());
    Path root = absolute(plan.files().entries().get(0));
    for (Path file : texts.keySet()) {
      while (root.getParent() != null
          && (root.equals(file)
              || !file.startsWith(root)
              || (modular && root.equals(file.getParent())))) {
        root = root.getParent();
      }
    }
    Path top = root;
    Function<Path, String> name = path -> SourceFiles.nameOf(top.relativize(absolute(path)));
    Map<String, String> files = new TreeMap<>();
    texts.forEach((path, text) -> files.put(name.apply(path), text));
    return new Bundle(
        files,
        plan.files().entries().stream().map(name).toList(),
        plan.files().searchPath().stream()
            .filter(folder -> absolute(folder).startsWith(top))
            .map(name)
            .toList());
  }

  public Plan compile() {
    List<Path> paths = entries.stream().map(Path::of).toList();
    return Binder.compile(
        new ProgramFiles(paths.get(0), paths, searchPath.stream().map(Path::of).toList()), files);
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
