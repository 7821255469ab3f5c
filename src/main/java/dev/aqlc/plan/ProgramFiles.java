package dev.aqlc.plan;

import java.nio.file.Path;
import java.util.List;

/**
 * What makes up one program.
 *
 * @param path the file or folder that it is known by
 * @param entries the files that were asked for; the modules and files they need are found from them
 * @param searchPath further folders in which to look for included files, dictionaries and modules
 */
public record ProgramFiles(
    Path path, List<Path> entries, List<Path> searchPath, Supplies supplies) {
  public ProgramFiles(Path path, List<Path> entries, List<Path> searchPath) {
    this(path, entries, searchPath, Supplies.NONE);
  }

  public ProgramFiles with(Supplies others) {
    return new ProgramFiles(path, entries, searchPath, others);
  }
}
