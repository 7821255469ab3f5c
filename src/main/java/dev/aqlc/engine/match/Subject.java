package dev.aqlc.engine.match;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.source.Tokens;
import org.jspecify.annotations.Nullable;

/** The text that a matcher is reading: [from, to) of a string, as if nothing lay outside. */
public final class Subject {
  /** Stands for the character before the start and after the end. */
  static final int NONE = -1;

  public final String text;
  final int from;
  public final int to;
  private @Nullable Tokens tokens;
  private @Nullable Initials initials;

  public Subject(String text, int from, int to) {
    this.text = text;
    this.from = from;
    this.to = to;
  }

  boolean splitsPair(int at) {
    return at > from
        && at < to
        && Character.isLowSurrogate(text.charAt(at))
        && Character.isHighSurrogate(text.charAt(at - 1));
  }

  int after(int at) {
    return at >= to ? NONE : splitsPair(at + 1) ? text.codePointAt(at) : text.charAt(at);
  }

  int before(int at) {
    return at <= from ? NONE : splitsPair(at - 1) ? text.codePointBefore(at) : text.charAt(at - 1);
  }

  /** The letter of the unit at a position, or the end letter outside the text. */
  int letter(int at, Alphabet alphabet) {
    return at < from || at >= to
        ? alphabet.end()
        : splitsPair(at) ? alphabet.trail() : alphabet.letterOf(after(at));
  }

  Initials initials() {
    if (initials == null) {
      initials = new Initials(text, tokens());
    }
    return initials;
  }

  public Tokens tokens() {
    if (tokens == null) {
      tokens = new Tokens(text, from, to);
    }
    return tokens;
  }
}
