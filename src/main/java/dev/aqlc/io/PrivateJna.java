package dev.aqlc.io;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import org.jspecify.annotations.Nullable;

/**
 * Loads the copy of JNA in aqlc's jar, apart from any copy that the host has.
 *
 * <p>The other libraries are renamed in the jar, but JNA's native code looks its classes up by
 * name. So the build stores them as data, where no other loader looks. Above this loader is only
 * the JDK.
 */
final class PrivateJna extends ClassLoader {
  private static final String FOLDER = "/META-INF/aqlc/jna/";

  PrivateJna() {
    super("aqlc-jna", getPlatformClassLoader());
  }

  /** Takes a simple name, since the build would rewrite a string that holds a whole one. */
  Class<?> type(String simpleName) throws ClassNotFoundException {
    return loadClass("com.sun.jna." + simpleName);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in =
        PrivateJna.class.getResourceAsStream(FOLDER + name.replace('.', '/') + ".bin")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  /** JNA finds its native library through this. */
  @Override
  protected @Nullable URL findResource(String name) {
    return PrivateJna.class.getResource(FOLDER + name);
  }
}
