package dev.aqlc.io;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Map;

/**
 * Binds native methods through {@link PrivateJna}.
 *
 * <p>No source calls this. {@link ExtendedAttributes} is written against JNA's {@code Native} and
 * {@code NativeLong}, and a relocation in the POM points it at this class and {@link
 * PrivateNativeLong} in the jars. They have only the members that it uses.
 */
final class PrivateNative {
  private PrivateNative() {}

  /** Binds the native methods of a class to a C library, or throws a {@link LinkageError}. */
  static void register(Class<?> methods, String library) {
    try {
      PrivateJna jna = new PrivateJna();
      Class<?> libraries = jna.type("NativeLibrary");
      Object opened =
          libraries
              .getMethod("getInstance", String.class, Map.class)
              .invoke(null, library, Map.of("type-mapper", mapperOfLongs(jna)));
      jna.type("Native")
          .getMethod("register", Class.class, libraries)
          .invoke(null, methods, opened);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot call the library " + library, e);
    }
  }

  /** Teaches JNA to pass a {@link PrivateNativeLong} as an integer as wide as C's {@code long}. */
  private static Object mapperOfLongs(PrivateJna jna) throws ReflectiveOperationException {
    boolean wide = jna.type("Native").getField("LONG_SIZE").getInt(null) == Long.BYTES;
    InvocationHandler conversion =
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "nativeType" -> wide ? Long.class : Integer.class;
              case "toNative" -> toNative((PrivateNativeLong) arguments[0], wide);
              case "fromNative" -> new PrivateNativeLong(((Number) arguments[0]).longValue());
              default -> throw new UnsupportedOperationException(method.getName());
            };
    Class<?> converter = jna.type("TypeConverter");
    Object mapper = jna.type("DefaultTypeMapper").getConstructor().newInstance();
    mapper
        .getClass()
        .getMethod("addTypeConverter", Class.class, converter)
        .invoke(
            mapper,
            PrivateNativeLong.class,
            Proxy.newProxyInstance(jna, new Class<?>[] {converter}, conversion));
    return mapper;
  }

  private static Number toNative(PrivateNativeLong number, boolean wide) {
    if (wide) {
      return number.value();
    }
    return number.intValue();
  }
}
