package dev.aqlc.io;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Bytes that aqlc will not read as text unless it is told their encoding. */
public final class NotText extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean binary;
  private final @Nullable String likely;

  private NotText(String reason, boolean binary, @Nullable String likely) {
    super(reason, null, false, false);
    this.binary = binary;
    this.likely = likely;
  }

  /** {@code what} can follow "it is", as "a PDF file" can. */
  static NotText binary(String what) {
    return new NotText("it is " + what, true, null);
  }

  static NotText unknownEncoding(@Nullable String likely) {
    return new NotText(
        "its encoding is unknown: it is not UTF-8, and does not read as Western text in"
            + " windows-1252",
        false,
        likely);
  }

  /** If not, it is text in some encoding that cannot be told for sure. */
  public boolean isBinary() {
    return binary;
  }

  public String reason() {
    return requireNonNull(getMessage());
  }

  /** The reason, with the option that names an encoding. */
  public String advice(String option) {
    return reason()
        + (binary
            ? ""
            : "; name it with `"
                + option
                + " NAME`"
                + (likely == null ? "" : " (it looks like " + likely + ")"));
  }
}
