package dev.aqlc.corpus;

import dev.aqlc.io.AtomicFiles;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The files of DOCS, each named by its path below it, with forward slashes. */
public final class Corpus {
  public static final String JOURNAL_SUFFIX = ".aqlc-journal";
  private static final Set<String> VERSION_CONTROL = Set.of(".git", ".hg", ".svn");

  /** A file of the corpus. */
  public record Entry(String name, Path path) {}

  private final Path root;
  private final boolean isFolder;
  private final String fileName;
  private final Set<Path> excluded = new HashSet<>();

  public Corpus(Path docs) {
    try {
      isFolder = Files.isDirectory(docs);
      root =
          isFolder || Files.isRegularFile(docs) || !Files.exists(docs) ? docs.toRealPath() : docs;
    } catch (IOException e) {
      throw InputException.of("read", docs, e);
    }
    fileName = String.valueOf(docs.getFileName());
  }

  /** Leaves out a file that may lie among the documents but is not one, such as their table. */
  public void exclude(Path file) {
    try {
      if (Files.isRegularFile(file)) {
        excluded.add(file.toRealPath());
      }
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }

  public Path root() {
    return root;
  }

  public boolean isFolder() {
    return isFolder;
  }

  /** The files in name order. Symbolic links and special files are skipped with a note. */
  public List<Entry> entries(Consumer<String> notes) {
    if (!isFolder) {
      return List.of(new Entry(fileName, root));
    }
    List<Entry> entries = new ArrayList<>();
    walk(root, "", entries, notes);
    entries.removeIf(entry -> excluded.contains(entry.path()));
    entries.sort(Comparator.comparing(Entry::name));
    return entries;
  }

  private static void walk(
      Path folder, String prefix, List<Entry> entries, Consumer<String> notes) {
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.sorted().toList()) {
        String name = String.valueOf(child.getFileName());
        java.nio.file.attribute.BasicFileAttributes kind =
            Files.readAttributes(
                child,
                java.nio.file.attribute.BasicFileAttributes.class,
                LinkOption.NOFOLLOW_LINKS);
        if (name.startsWith(".")
            && (VERSION_CONTROL.contains(name)
                || AtomicFiles.isTemporary(child)
                || name.endsWith(JOURNAL_SUFFIX))) {
          continue;
        }
        if (kind.isDirectory()) {
          walk(child, prefix + name + "/", entries, notes);
        } else if (kind.isRegularFile()) {
          entries.add(new Entry(prefix + name, child));
        } else {
          notes.accept(
              "skipped "
                  + prefix
                  + name
                  + ": it is "
                  + (kind.isSymbolicLink() ? "a symbolic link" : "not a regular file"));
        }
      }
    } catch (IOException e) {
      throw InputException.of("read", folder, e);
    }
  }

  /** Why a name that came from a table is not that of a file here. */
  public String whyMissing(String name) {
    try {
      Path path = root.resolve(name).normalize();
      boolean outside =
          isFolder
              && (!path.startsWith(root)
                  || Path.of(name).isAbsolute()
                  || (Files.exists(path) && !path.toRealPath().startsWith(root)));
      return outside
          ? "its document leads outside DOCS"
          : isFolder ? "DOCS has no such document" : "DOCS is the one file " + fileName;
    } catch (InvalidPathException | IOException e) {
      return "DOCS has no such document";
    }
  }
}
