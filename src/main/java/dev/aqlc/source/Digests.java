package dev.aqlc.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** Short, stable digests of text. */
public final class Digests {
  private static final int PIECE = 1 << 16;

  private Digests() {}

  /** The first 128 bits of the SHA-256 of the text's UTF-8, in hexadecimal. */
  public static String of(String text) {
    try {
      java.security.MessageDigest digest = java.security.MessageDigest.getInstance("SHA-256");
      for (int from = 0; from < text.length(); ) {
        int to = from + Math.min(PIECE, text.length() - from);
        to += Texts.splitsPair(text, to) ? 1 : 0;
        digest.update(text.substring(from, to).getBytes(UTF_8));
        from = to;
      }
      return HexFormat.of().formatHex(digest.digest(), 0, 16);
    } catch (java.security.NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
