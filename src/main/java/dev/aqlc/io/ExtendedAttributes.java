package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Linux's extended attributes, in which it keeps ACLs too. Java reaches only those of the user, so
 * the C library is called.
 */
final class ExtendedAttributes {
  static final String ACL = "system.posix_acl_access";
  static final String DEFAULT_ACL = "system.posix_acl_default";
  static final boolean EXIST = System.getProperty("os.name", "").equals("Linux");

  // The tags of an ACL's entries.
  private static final int NAMED_USER = 0x02;
  private static final int NAMED_GROUP = 0x08;
  private static final int MASK = 0x10;

  /** The kernel's limit on a value, and on a list of names. */
  private static final int MAX_SIZE = 1 << 16;

  private static final ThreadLocal<byte[]> BUFFER =
      ThreadLocal.withInitial(() -> new byte[MAX_SIZE]);

  /** Loaded on first use. */
  private static final class Libc {
    static final boolean LOADED = load();

    private static boolean load() {
      try {
        Native.register(Libc.class, "c");
        return true;
      } catch (LinkageError e) {
        return false;
      }
    }

    static native NativeLong llistxattr(byte[] path, byte[] names, NativeLong size);

    static native NativeLong lgetxattr(byte[] path, byte[] name, byte[] value, NativeLong size);

    static native int lsetxattr(byte[] path, byte[] name, byte[] value, NativeLong size, int flags);

    static native int lremovexattr(byte[] path, byte[] name);
  }

  private final byte[] path;

  ExtendedAttributes(Path file) {
    byte[] bytes = FileNames.bytes(file);
    path = Arrays.copyOf(bytes, bytes.length + 1);
  }

  /** False where the C library cannot be called, as when no temporary folder allows programs. */
  static boolean areReachable() {
    return EXIST && Libc.LOADED;
  }

  /** None on a file system that has no such attributes. */
  List<String> names() {
    if (Libc.llistxattr(path, new byte[1], new NativeLong(0)).intValue() <= 0) {
      return List.of();
    }
    byte[] names = BUFFER.get();
    int length = Libc.llistxattr(path, names, new NativeLong(MAX_SIZE)).intValue();
    return length <= 0
        ? List.of()
        : List.of(new String(names, 0, length, ISO_8859_1).split("\0", 0));
  }

  /** The permissions, as three bits, that every user and group named in the ACL has. */
  int sharedByNamed() {
    byte[] value = BUFFER.get();
    int length = Libc.lgetxattr(path, terminated(ACL), value, new NativeLong(MAX_SIZE)).intValue();
    int shared = 07;
    // After a version of four bytes, each entry has a tag, permissions and an id. The mask caps the
    // named ones.
    for (int at = 4; at + 8 <= length; at += 8) {
      shared &=
          value[at] == NAMED_USER || value[at] == NAMED_GROUP || value[at] == MASK
              ? value[at + 2]
              : 07;
    }
    return shared;
  }

  /** Says whether it worked. */
  boolean copy(String name, ExtendedAttributes target) {
    byte[] value = BUFFER.get();
    int length = Libc.lgetxattr(path, terminated(name), value, new NativeLong(MAX_SIZE)).intValue();
    return length >= 0
        && Libc.lsetxattr(target.path, terminated(name), value, new NativeLong(length), 0) == 0;
  }

  /** Says whether it worked. */
  boolean remove(String name) {
    return Libc.lremovexattr(path, terminated(name)) == 0;
  }

  private static byte[] terminated(String name) {
    return (name + "\0").getBytes(ISO_8859_1);
  }
}
