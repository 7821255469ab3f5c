package dev.aqlc.syntax;

/** What an external dictionary or table asks of whoever runs the program. */
public enum Necessity {
  /** {@code required false} or {@code allow_empty true}. */
  OPTIONAL,
  /** {@code required true}: it has to be supplied, and may be empty. */
  REQUIRED,
  /** {@code allow_empty false}. */
  NOT_EMPTY
}
