package dev.aqlc.corpus;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How documents are read.
 *
 * @param encoding for files without a byte-order mark; detected if null
 * @param crlfAsLf whether rules see each CRLF as one line feed
 */
public record Reading(@Nullable Charset encoding, boolean crlfAsLf) {
  public static final Reading DEFAULT = new Reading(null, false);

  /**
   * A new value as the rules would see it in the document: with {@code crlfAsLf}, a CRLF that is
   * typed is one line end too.
   */
  public String asSeen(String old, String value) {
    return crlfAsLf && !old.contains("\r\n") ? value.replace("\r\n", "\n") : value;
  }
}
