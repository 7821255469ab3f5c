package dev.aqlc.stability;

import java.util.Locale;

/** The verdict on a view. */
public enum Outcome {
  STABLE,
  UNSTABLE,
  UNPROVEN,
  READ_ONLY;

  public boolean passes() {
    return this == STABLE || this == READ_ONLY;
  }

  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
