package dev.aqlc.diagnostic;

import java.util.Locale;

/** Only errors fail the gate. An accepted finding is a note. */
public enum Severity {
  ERROR,
  WARNING,
  NOTE;

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
