package dev.aqlc.report;

import dev.aqlc.source.Texts;

/** Shortens text to at most so many chars, without splitting a surrogate pair. */
final class Cuts {
  private Cuts() {}

  static String head(String text, int most) {
    return text.length() <= most
        ? text
        : text.substring(0, Texts.splitsPair(text, most) ? most - 1 : most);
  }

  static String tail(String text, int most) {
    int start = Math.max(0, text.length() - most);
    return text.substring(Texts.splitsPair(text, start) ? start + 1 : start);
  }

  /** The head, and an ellipsis if that is not all. */
  static String marked(String text, int most) {
    return text.length() <= most ? text : head(text, most) + "…";
  }
}
