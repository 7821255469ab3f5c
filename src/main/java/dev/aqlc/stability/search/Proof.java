package dev.aqlc.stability.search;

import java.util.Locale;

/** How a view was proved stable. */
public enum Proof {
  EXACT("by exact search"),
  PARTS("in parts"),
  CONDITIONS("by the paper's five conditions");

  private final String phrase;

  Proof(String phrase) {
    this.phrase = phrase;
  }

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Words that can follow "proved". */
  public String phrase() {
    return phrase;
  }
}
