package dev.aqlc.io;

import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps two runs from writing the same files. A run locks the folder that it writes below, or the
 * one file.
 *
 * <p>Two runs can also clash when one's folder lies inside the other's. So each takes its own lock
 * first, and then looks for others above and below. Whichever does so second sees the first.
 */
public final class WriteLock implements AutoCloseable {
  private static final String OF_FOLDER = ".aqlc-lock";

  private final Map<Path, WorkingFiles.Held> held = new HashMap<>();

  /** Locks a folder and all below it, given its real path. It has to be writable. */
  public void lockFolder(Path folder) {
    take(folder.resolve(OF_FOLDER), folder);
  }

  /** Locks one file, which need not exist, given its real path. Its folder has to be writable. */
  public void lockFile(Path file) {
    take(
        file.resolveSibling(".aqlc-" + Digests.of(FileNames.of(file)).substring(0, 16) + ".lock"),
        file);
  }

  private void take(Path lock, Path subject) {
    try {
      while (!held.containsKey(lock)) {
        WorkingFiles.Held taken = WorkingFiles.create(lock, Access.PRIVATE);
        if (taken != null) {
          held.put(lock, taken);
        } else {
          requireFree(lock);
        }
      }
    } catch (IOException e) {
      throw InputException.of("lock", subject, e);
    }
    for (Path above = subject.getParent(); above != null; above = above.getParent()) {
      if (Files.exists(above.resolve(OF_FOLDER))) {
        requireFree(above.resolve(OF_FOLDER));
      }
    }
  }

  /**
   * Clears a working file that was found below the locked folder, or throws if it is the lock of
   * another run.
   */
  public void clear(Path workingFile) {
    if (String.valueOf(workingFile.getFileName()).endsWith("lock")) {
      requireFree(workingFile);
    } else if (!WorkingFiles.removeIfLeftOver(workingFile) && !Files.isWritable(workingFile)) {
      // It was killed just after its file had been made read-only.
      workingFile.toFile().delete();
    }
  }

  private void requireFree(Path lock) {
    if (!held.containsKey(lock) && !WorkingFiles.removeIfLeftOver(lock)) {
      throw new InputException(
          "another aqlc is writing in "
              + lock.getParent()
              + ", so nothing was written; try again when it has finished"
              + (Files.isWritable(lock) ? "" : ", or delete " + lock + " if there is none"));
    }
  }

  @Override
  public void close() {
    held.forEach(
        (path, lock) -> {
          try {
            lock.close();
          } catch (IOException e) {
            throw InputException.of("delete", path, e);
          }
        });
  }
}
