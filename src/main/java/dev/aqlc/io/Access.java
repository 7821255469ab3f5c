package dev.aqlc.io;

import static java.util.Objects.requireNonNull;

import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Who may use a file that aqlc writes. It is made for its owner alone, and opened up only once it
 * is complete.
 *
 * <p>What cannot be kept always errs towards less access. With an ACL, the group's bits of the mode
 * are a ceiling on all its entries, so clearing them is safe whatever the ACL says.
 */
public final class Access {
  /** Of a new file: whatever the umask and the folder give. */
  public static final Access DEFAULT = new Access(null, -1);

  /** Of a new file: its owner's alone. */
  public static final Access PRIVATE = new Access(null, 0700);

  private static final int SETUID = 04000;
  private static final int SETGID = 02000;
  private static final int GROUP = 070;
  private static final int OTHERS = 07;
  private static final int OTHERS_READ = 04;
  private static final int OTHERS_ENTER = 01;
  private static final int GROUP_ENTERS = 010;

  /** These vouch for the old content, and would be false of the new. */
  private static final Set<String> ABOUT_CONTENT =
      Set.of("security.capability", "security.ima", "security.evm");

  private static final boolean UNIX =
      java.nio.file.FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

  private final @Nullable Path model;

  /** The bits of the mode that may be set. */
  private final int ceiling;

  private Access(@Nullable Path model, int ceiling) {
    this.model = model;
    this.ceiling = ceiling;
  }

  /** Starts to load the C library, which takes a tenth of a second, for a run that will write. */
  public static void prepare() {
    // Whoever needs it first waits for the class.
    Future<Boolean> unused = DeepStack.start(ExtendedAttributes::areReachable);
  }

  /** That of another file or folder: its mode, owner, group, ACLs and extended attributes. */
  public static Access like(Path model) {
    return new Access(model, -1);
  }

  /** For a file that quotes others: private, unless everyone can read them who could reach it. */
  public static Access quoting(List<Path> sources, Path target) {
    Set<Path> folders = new HashSet<>();
    for (Path source : UNIX ? sources : List.<Path>of()) {
      if (Files.isRegularFile(source)
          && ((mode(source) & OTHERS_READ) == 0
              || (folders.add(source.getParent()) && reach(source, target) != -1))) {
        return PRIVATE;
      }
    }
    return DEFAULT;
  }

  /** That of a model, less what the model's folders deny and the copy's do not. */
  public static Access ofCopy(Path model, Path copy) {
    return new Access(model, UNIX ? reach(model, copy) : -1);
  }

  /** This access, for a file that replaces one: no more than either has. */
  Access over(Path old) {
    return model != null ? this : new Access(old, ceiling);
  }

  /**
   * A ceiling without the classes of user who cannot get to the source, but could get to the
   * target.
   */
  private static int reach(Path source, Path target) {
    Path real = FileNames.real(target);
    return ~(shutOut(source, real) & ~shutOut(real, source));
  }

  /** The classes that the folders above a path keep out, up to where it parts from another path. */
  private static int shutOut(Path path, Path other) {
    int classes = 0;
    for (Path folder = path.getParent();
        folder != null && !other.startsWith(folder);
        folder = folder.getParent()) {
      int mode = Files.exists(folder) ? mode(folder) : -1;
      classes |=
          (mode & OTHERS_ENTER) != 0 ? 0 : (mode & GROUP_ENTERS) != 0 ? OTHERS : OTHERS | GROUP;
    }
    return classes;
  }

  /** Without what an ACL denies to anyone, who could be in the group or among the others. */
  private static int mode(Path path) {
    int shared =
        ExtendedAttributes.areReachable() ? new ExtendedAttributes(path).sharedByNamed() : OTHERS;
    try {
      return (Integer) Files.getAttribute(path, "unix:mode")
          & (~(GROUP | OTHERS) | shared << 3 | shared);
    } catch (IOException e) {
      throw InputException.of("read", path, e);
    }
  }

  /** What to create a file or folder with. */
  FileAttribute<?>[] initial(boolean folder) {
    return !UNIX || (model == null && ceiling == -1)
        ? new FileAttribute<?>[0]
        : new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(
              PosixFilePermissions.fromString(folder ? "rwx------" : "rw-------"))
        };
  }

  /** Makes a folder with this access. Its owner can always fill it. */
  public void createFolder(Path folder, Consumer<String> losses) throws IOException {
    Files.createDirectory(folder, initial(true));
    grant(folder, 0700, losses);
  }

  /**
   * Gives it to a file that was created with {@link #initial}. Each loss can follow "could not
   * keep".
   */
  void grant(Path file, int atLeast, Consumer<String> losses) throws IOException {
    if (model == null) {
      return;
    }
    if (!UNIX) {
      AclFileAttributeView acl = Files.getFileAttributeView(model, AclFileAttributeView.class);
      if (acl != null) {
        requireNonNull(Files.getFileAttributeView(file, AclFileAttributeView.class))
            .setAcl(acl.getAcl());
      }
      return;
    }
    Map<String, Object> wanted = Files.readAttributes(model, "unix:mode,uid,gid");
    int mode = (Integer) requireNonNull(wanted.get("mode")) & 07777 & ceiling;
    if (!set(file, "unix:gid", requireNonNull(wanted.get("gid")))) {
      // Some members of the old group are now others, and the other way round, so both get what
      // both had.
      int shared = (mode >> 3) & mode & OTHERS;
      mode = (mode & ~(SETGID | GROUP | OTHERS)) | shared << 3 | shared;
      losses.accept("the group, so it has no more access than others");
    }
    if (!copyAttributes(model, file, losses)) {
      mode &= ~(GROUP | OTHERS);
    }
    if (!set(file, "unix:uid", requireNonNull(wanted.get("uid")))) {
      mode &= ~SETUID;
      losses.accept("the owner");
    }
    // Last, since a change of owner clears setuid and setgid, and an ACL changes the mode.
    Files.setAttribute(file, "unix:mode", mode | atLeast);
  }

  /** Only the superuser can give a file away. */
  private static boolean set(Path file, String attribute, Object value) throws IOException {
    try {
      if (!value.equals(Files.getAttribute(file, attribute))) {
        Files.setAttribute(file, attribute, value);
      }
      return true;
    } catch (FileSystemException e) {
      return false;
    }
  }

  /** False if the file's ACL may differ from the model's. */
  private static boolean copyAttributes(Path model, Path file, Consumer<String> losses) {
    if (!ExtendedAttributes.areReachable()) {
      if (ExtendedAttributes.EXIST) {
        losses.accept(
            "any ACL, since the C library could not be loaded, so only the owner has access");
      }
      return !ExtendedAttributes.EXIST;
    }
    ExtendedAttributes source = new ExtendedAttributes(model);
    ExtendedAttributes target = new ExtendedAttributes(file);
    boolean sameAcl = true;
    for (String inherited : target.names()) {
      sameAcl &= !isAcl(inherited) || target.remove(inherited);
    }
    for (String name : source.names()) {
      if (!ABOUT_CONTENT.contains(name) && !source.copy(name, target)) {
        sameAcl &= !isAcl(name);
        losses.accept(
            isAcl(name)
                ? "the ACL, so only the owner has access"
                : "the extended attribute " + name);
      }
    }
    return sameAcl;
  }

  private static boolean isAcl(String name) {
    return name.equals(ExtendedAttributes.ACL)
        || name.equals(ExtendedAttributes.DEFAULT_ACL)
        || name.equals("system.nfs4_acl");
  }
}
