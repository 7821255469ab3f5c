package dev.aqlc.codegen;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.Workspace;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Turns each program into a Java class, and writes only the files whose content has changed. */
public final class Generator {
  /**
   * What a run did.
   *
   * @param files every class, rewritten or not
   */
  public record Result(List<Path> files, int rewritten, List<Diagnostic> diagnostics) {
    public boolean failed() {
      return diagnostics.stream().anyMatch(Diagnostic::isError);
    }
  }

  private Generator() {}

  /** A program that does not compile gets diagnostics in place of a class. */
  public static Result generate(
      Workspace workspace, Workspace.Found found, Path folder, String packageName) {
    if (!packageName.isEmpty() && !javax.lang.model.SourceVersion.isName(packageName)) {
      throw new InputException("`" + packageName + "` is not a Java package name");
    }
    List<Diagnostic> diagnostics = new ArrayList<>(found.diagnostics());
    List<Path> files = new ArrayList<>();
    Map<String, Path> owners = new HashMap<>();
    int rewritten = 0;
    for (ProgramFiles program : found.programs()) {
      Plan plan = workspace.compile(program);
      String className =
          new JavaNames()
              .type(
                  String.valueOf(program.path().toAbsolutePath().normalize().getFileName())
                      .replaceFirst("(?i)\\.aql$", ""));
      Path owner = owners.putIfAbsent(className.toLowerCase(Locale.ROOT), program.path());
      diagnostics.addAll(plan.diagnostics());
      Gate.lackOfOutputs(plan).ifPresent(diagnostics::add);
      if (owner != null) {
        diagnostics.add(
            Diagnostic.ofFile(
                    Code.DUPLICATE_NAME,
                    SourceFiles.nameOf(program.entries().get(0)),
                    program.path()
                        + " and "
                        + owner
                        + " would both become the class `"
                        + className
                        + "`")
                .help("rename one of them"));
      } else if (plan.errors().isEmpty() && !plan.outputs().isEmpty()) {
        Path file = folder.resolve(packageName.replace('.', '/')).resolve(className + ".java");
        if (Files.exists(file) && !isGenerated(file)) {
          throw new InputException(
              "cannot write " + file + ": it exists, and aqlc did not generate it");
        }
        rewritten +=
            AtomicFiles.update(file, JavaClass.source(packageName, className, plan)) ? 1 : 0;
        files.add(file);
      }
    }
    return new Result(files, rewritten, diagnostics);
  }

  /**
   * Deletes the classes that were generated into a package earlier and are not among {@code kept}.
   */
  public static void removeOthers(Path folder, String packageName, List<Path> kept) {
    removeOthers(folder.resolve(packageName.replace('.', '/')), kept);
  }

  /** The same, given the package's own folder. */
  public static void removeOthers(Path directory, List<Path> kept) {
    try (Stream<Path> files = Files.isDirectory(directory) ? Files.list(directory) : Stream.of()) {
      for (Path file :
          files
              .filter(f -> f.toString().endsWith(".java") && !kept.contains(f) && isGenerated(f))
              .toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw InputException.of("write", directory, e);
    }
  }

  private static boolean isGenerated(Path file) {
    return TextFile.readText(file, TextFile.MAX_BYTES).startsWith(JavaClass.MARK);
  }
}
