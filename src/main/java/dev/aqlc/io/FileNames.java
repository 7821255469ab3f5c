package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** File names as text. On Unix a name is bytes, which need not be valid in any encoding. */
public final class FileNames {
  private FileNames() {}

  /**
   * The last part of a path. A byte that is not part of a UTF-8 character is written as {@code
   * \xE9}, so different names stay different.
   */
  public static String of(Path path) {
    String name = String.valueOf(path.getFileName());
    if (name.indexOf('\uFFFD') < 0 && name.indexOf('?') < 0) {
      return name;
    }
    String raw = new String(bytes(path), ISO_8859_1);
    ByteBuffer in = ByteBuffer.wrap(raw.substring(raw.lastIndexOf('/') + 1).getBytes(ISO_8859_1));
    CharBuffer out = CharBuffer.allocate(4 * in.remaining());
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (decoder.decode(in, out, true).isError()) {
      out.put("\\x" + HexFormat.of().withUpperCase().toHexDigits(in.get()));
    }
    return out.flip().toString();
  }

  /** The absolute path as the system has it. Only a URI gives that away. */
  public static byte[] bytes(Path path) {
    String escaped = path.toUri().getRawPath().replaceFirst("(?<=.)/$", "");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 0; i < escaped.length(); ) {
      int percent = escaped.indexOf('%', i);
      out.writeBytes(
          escaped.substring(i, percent < 0 ? escaped.length() : percent).getBytes(UTF_8));
      if (percent >= 0) {
        out.write(HexFormat.fromHexDigits(escaped, percent + 1, percent + 3));
      }
      i = percent < 0 ? escaped.length() : percent + 3;
    }
    return out.toByteArray();
  }

  /** A path, which need not exist, without symbolic links. */
  public static Path real(Path path) {
    Path absolute = path.toAbsolutePath();
    try {
      return Files.exists(absolute)
          ? absolute.toRealPath()
          : real(requireNonNull(absolute.getParent())).resolve(absolute.getFileName()).normalize();
    } catch (IOException e) {
      // A pipe such as /dev/stdout exists, but has no path.
      return absolute;
    }
  }
}
