package dev.aqlc.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;

/** Short, stable digests of text. */
public final class Digests {
  private static final int PIECE = 1 << 16;

  private Digests() {}

  public static java.security.MessageDigest sha256() {
    try {
      return java.security.MessageDigest.getInstance("SHA-256");
    } catch (java.security.NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Ends a digest, and gives its first 128 bits in hexadecimal. */
  public static String hex(java.security.MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest(), 0, 16);
  }

  /** The same for all that is left in a stream. */
  public static String of(InputStream in) throws IOException {
    java.security.MessageDigest digest = sha256();
    in.transferTo(new java.security.DigestOutputStream(OutputStream.nullOutputStream(), digest));
    return hex(digest);
  }

  /** The first 128 bits of the SHA-256 of the text's UTF-8, in hexadecimal. */
  public static String of(String text) {
    java.security.MessageDigest digest = sha256();
    for (int from = 0; from < text.length(); ) {
      int to = from + Math.min(PIECE, text.length() - from);
      to += Texts.splitsPair(text, to) ? 1 : 0;
      digest.update(text.substring(from, to).getBytes(UTF_8));
      from = to;
    }
    return hex(digest);
  }

  /** The same for bytes. */
  public static String of(byte[] bytes) {
    java.security.MessageDigest digest = sha256();
    digest.update(bytes);
    return hex(digest);
  }
}
