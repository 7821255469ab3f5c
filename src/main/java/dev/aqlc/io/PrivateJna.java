package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.regex.Pattern;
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

  /**
   * A constant of a class file that names a system property: its tag, two bytes of length, and the
   * name. Where native code may be unpacked is the host's decision, so those two are left alone.
   */
  private static final Pattern PROPERTY =
      Pattern.compile("(?s)(\\x01\\x00.)(?:jna(?=\\.(?!tmpdir|nounpack))|jni(?=dispatch\\.path))");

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
      byte[] code = withOwnProperties(in.readAllBytes());
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  /**
   * JNA is configured by system properties, and sets some. Those of the host's JNA must neither
   * steer this one nor be changed by it, so {@code jna.x} becomes {@code aql.x}, which is as long.
   */
  private static byte[] withOwnProperties(byte[] code) {
    return PROPERTY.matcher(new String(code, ISO_8859_1)).replaceAll("$1aql").getBytes(ISO_8859_1);
  }

  /** JNA finds its native library through this. */
  @Override
  protected @Nullable URL findResource(String name) {
    return PrivateJna.class.getResource(FOLDER + name);
  }
}
