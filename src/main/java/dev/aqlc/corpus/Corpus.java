package dev.aqlc.corpus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.io.FileNames;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.io.TextFile;
import dev.aqlc.io.WorkingFiles;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files of DOCS, each named by its path below it, with forward slashes. Several paths are like
 * the folder that holds them all, without its other files.
 */
public final class Corpus {
  public static final String JOURNAL_SUFFIX = ".aqlc-journal";
  private static final Pattern DIFF =
      Pattern.compile(
          "--- a/([ -~&&[^/]][ -~]*)\t?\n\\+\\+\\+ b/\\1\t?\n@@ -\\d+,\\d+ \\+\\d+,\\d+ @@\n");
  private static final Set<String> VERSION_CONTROL = Set.of(".git", ".hg", ".svn");

  /** A file of the corpus. */
  public record Entry(String name, Path path) {}

  /** Something below DOCS that is no document. The reason is such as "it is a symbolic link". */
  public record Omission(Entry entry, String reason) {}

  /**
   * Everything below DOCS.
   *
   * @param entries in the order of their names
   * @param folders each before those inside it
   * @param workingFiles the locks and half-written files of any run
   */
  public record Listing(
      List<Entry> entries, List<Omission> omissions, List<Path> folders, List<Path> workingFiles) {}

  /** Tells aqlc's own exports by their content. */
  public interface Exports {
    /** Such as "an exported table". {@code start} is at least the start of the file. */
    Optional<String> recognise(Path file, byte[] start);

    /** Whether nothing has been added to it, so that it may be replaced. */
    default boolean isNothingElse(Path file, byte[] start) {
      return false;
    }
  }

  private final Path root;
  private final boolean isFolder;
  private final String fileName;
  private final OwnFiles own;
  private final Exports exports;

  private final List<Path> chosen;
  private final Layout layout;

  /** Every file is taken for a document. */
  public Corpus(Path docs) {
    this(List.of(docs), Layout.WHOLE_FILES, new OwnFiles(), (file, start) -> Optional.empty());
  }

  public Corpus(List<Path> paths, Layout layout, OwnFiles own, Exports exports) {
    List<Path> real = paths.stream().map(Corpus::real).distinct().toList();
    chosen =
        real.stream()
            .filter(
                path ->
                    real.stream().noneMatch(other -> !other.equals(path) && path.startsWith(other)))
            .toList();
    Path top = chosen.get(0);
    for (Path path : chosen) {
      if (chosen.size() > 1 && !Files.isDirectory(path) && !Files.isRegularFile(path)) {
        throw new InputException(
            "cannot read " + path + " beside other paths: it is not a regular file");
      }
      while (!path.startsWith(top)) {
        top =
            Optional.ofNullable(top.getParent())
                .orElseThrow(() -> new InputException("no folder holds all of DOCS"));
      }
    }
    root = top;
    isFolder = Files.isDirectory(root);
    fileName = FileNames.of(paths.get(0));
    this.layout = layout;
    this.own = own;
    this.exports = exports;
  }

  private static Path real(Path docs) {
    try {
      return Files.isDirectory(docs) || Files.isRegularFile(docs) || !Files.exists(docs)
          ? docs.toRealPath()
          : docs;
    } catch (IOException e) {
      throw InputException.of("read", docs, e);
    }
  }

  /** Whether a real path is one of those that were named, or lies below one. */
  public boolean covers(Path path) {
    return chosen.stream().anyMatch(path::startsWith);
  }

  /**
   * What to tell users about a file that is read whole, although it or they speak of records.
   * {@code {}} stands for its name.
   */
  public Optional<String> noteOnWhole(Entry entry) {
    return !layout.fields().isEmpty()
        ? Optional.of("`--field` does not apply to {}, where the whole file is the document")
        : layout
            .formatOf(entry.name())
            .map(
                format ->
                    "rules see the escapes and quotes of {}, so they can miss values, and an edit"
                        + " can break a record; name the field that holds the text with `--field`");
  }

  /** Without symbolic links. */
  public Path root() {
    return root;
  }

  public boolean isFolder() {
    return isFolder;
  }

  public OwnFiles own() {
    return own;
  }

  /** The documents, with a note for whatever else there is. */
  public List<Entry> entries(Consumer<String> notes) {
    Listing listing = list();
    listing
        .omissions()
        .forEach(
            omission ->
                notes.accept("skipped " + omission.entry().name() + ": " + omission.reason()));
    return listing.entries();
  }

  public Listing list() {
    Listing listing =
        new Listing(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    if (!isFolder) {
      own.roleOf(root)
          .ifPresent(
              role -> {
                throw new InputException("cannot take " + fileName + " as DOCS: it is " + role);
              });
      listing.entries().add(new Entry(fileName, root));
      return listing;
    }
    for (Path path : chosen) {
      if (path.equals(root)) {
        walk(root, "", listing);
      } else {
        reach(path, listing);
      }
    }
    listing.entries().sort(Comparator.comparing(Entry::name));
    for (int i = 1; i < listing.entries().size(); i++) {
      if (listing.entries().get(i).name().equals(listing.entries().get(i - 1).name())) {
        throw new InputException(
            "cannot tell two files apart that are both shown as "
                + listing.entries().get(i).name()
                + "; rename one");
      }
    }
    return listing;
  }

  /** One of several paths, after the folders on the way to it. */
  private void reach(Path path, Listing listing) {
    List<String> names = new ArrayList<>();
    Path step = root;
    for (Path part : root.relativize(path)) {
      if (!step.equals(root) && !listing.folders().contains(step)) {
        listing.folders().add(step);
      }
      step = step.resolve(part);
      names.add(FileNames.of(step));
    }
    try {
      add(new Entry(String.join("/", names), path), false, listing);
    } catch (IOException e) {
      throw InputException.of("read", path, e);
    }
  }

  private void walk(Path folder, String prefix, Listing listing) {
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.sorted().toList()) {
        String name = FileNames.of(child);
        if (name.startsWith(".aqlc-") && WorkingFiles.isWorkingFile(child)) {
          listing.workingFiles().add(child);
        } else if (!name.startsWith(".") || !name.endsWith(JOURNAL_SUFFIX)) {
          add(new Entry(prefix + name, child), VERSION_CONTROL.contains(name), listing);
        }
      }
    } catch (IOException e) {
      throw InputException.of("read", folder, e);
    }
  }

  private void add(Entry entry, boolean isVersionControl, Listing listing) throws IOException {
    BasicFileAttributes kind =
        Files.readAttributes(entry.path(), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    Optional<String> other =
        isVersionControl
            ? Optional.of("version control")
            : kind.isSymbolicLink()
                ? Optional.of("a symbolic link")
                : kind.isOther()
                    ? Optional.of("not a regular file")
                    : own.roleOf(entry.path(), kind);
    if (other.isPresent()) {
      listing.omissions().add(new Omission(entry, "it is " + other.get()));
    } else if (kind.isDirectory()) {
      listing.folders().add(entry.path());
      walk(entry.path(), entry.name() + "/", listing);
    } else {
      listing.entries().add(entry);
    }
  }

  /**
   * Reads a file. An encoding that is named for DOCS as one file holds whatever that file looks
   * like.
   *
   * @throws InputException if the system does not give its bytes
   */
  public Content read(Entry entry, Reading reading) {
    return new FileReader(layout, exports, (file, start) -> diff(start), !isFolder)
        .read(entry, reading);
  }

  /** A diff is known by the document that it names. */
  private Optional<String> diff(byte[] start) {
    Matcher header = DIFF.matcher(new String(start, 0, Math.min(start.length, 1024), UTF_8));
    return isFolder && header.lookingAt() && Files.isRegularFile(root.resolve(header.group(1)))
        ? Optional.of("a diff of the document " + header.group(1))
        : Optional.empty();
  }

  /**
   * Whether writing a file would replace a document. An earlier export may be replaced, and so may
   * an empty file, which a shell leaves.
   */
  public boolean holds(Path file) {
    Path real = FileNames.real(file);
    // A hard link can lie anywhere.
    if (!Files.isRegularFile(real)
        || !(covers(real)
            || (isFolder
                && list().omissions().stream()
                    .anyMatch(
                        other ->
                            own.roleOf(other.entry().path()).equals(own.roleOf(real))
                                && !Files.isSymbolicLink(other.entry().path()))))) {
      return false;
    }
    byte[] start = TextFile.readStart(real);
    return !isFolder || (start.length > 0 && !exports.isNothingElse(real, start));
  }

  /** Why a name that came from a table is not that of a document here. */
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
          : isFolder
              ? own.roleOf(path)
                  .map(role -> "it is " + role + ", not a document")
                  .orElse("DOCS has no such document")
              : "DOCS is the one file " + fileName;
    } catch (InvalidPathException | IOException e) {
      return "DOCS has no such document";
    }
  }
}
