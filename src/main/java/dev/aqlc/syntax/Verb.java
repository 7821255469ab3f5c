package dev.aqlc.syntax;

import java.util.Locale;

/** What a cleaning statement does, and so what is verified after it. */
public enum Verb {
  /** The view has to give the edited rows. */
  UPDATE,
  /** The same, but an edited row may be gone. */
  REPLACE,
  /** No original text may be selected afterwards. */
  REDACT;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
