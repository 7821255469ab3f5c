package dev.aqlc.regex;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.SourceRange;
import java.util.regex.Pattern;

/**
 * Reads regex text by code points. It resolves {@code \Q...\E} and, under COMMENTS, skips blanks.
 */
final class Cursor {
  static final int END = -1;

  /** Added to a code point that stands for itself. */
  static final int QUOTED = 1 << 24;

  private final RegexText text;
  private final int[] symbols;
  private final int[] begins;
  private final int[] ends;
  private int size;
  private int next;

  /** The {@link Pattern} flags in force. */
  int flags;

  /** See {@link ParsedRegex#skipsPairs}. */
  boolean beyondBmp;

  Cursor(RegexText text, int flags) {
    this.text = text;
    this.flags = flags;
    String pattern = text.pattern();
    symbols = new int[pattern.length()];
    begins = new int[pattern.length() + 1];
    ends = new int[pattern.length()];
    boolean literal = has(Pattern.LITERAL);
    boolean quoting = literal;
    boolean escaped = false;
    for (int i = 0; i < pattern.length(); ) {
      if (!literal && !escaped && pattern.startsWith(quoting ? "\\E" : "\\Q", i)) {
        quoting = !quoting;
        i += 2;
        continue;
      }
      int c = pattern.codePointAt(i);
      escaped = !quoting && !escaped && c == '\\';
      beyondBmp |= c > 0xFFFF;
      symbols[size] = quoting ? c | QUOTED : c;
      begins[size] = i;
      i += Character.charCount(c);
      ends[size++] = i;
    }
    begins[size] = pattern.length();
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  int peek() {
    while (has(Pattern.COMMENTS)
        && next < size
        && (symbols[next] == '#' || CharClasses.SPACE.contains(symbols[next]))) {
      if (symbols[next++] == '#') {
        while (next < size && !CharClasses.LINE_TERMINATOR.contains(symbols[next])) {
          next++;
        }
      }
    }
    return raw(0);
  }

  /** The symbol some places ahead, blanks included. */
  int raw(int ahead) {
    return next + ahead < size ? symbols[next + ahead] : END;
  }

  int take() {
    peek();
    return takeRaw();
  }

  int takeRaw() {
    return next < size ? symbols[next++] : END;
  }

  boolean accept(int symbol) {
    boolean found = peek() == symbol;
    next += found ? 1 : 0;
    return found;
  }

  /** Reads up to and over {@code terminator}, and gives the text before it. */
  String takeUntil(char terminator, int from, String construct) {
    StringBuilder out = new StringBuilder();
    for (int c = take(); c != terminator; c = take()) {
      if (c == END) {
        throw invalid(from, construct + " has no closing `" + terminator + "`").raise();
      }
      out.appendCodePoint(c & ~QUOTED);
    }
    return out.toString();
  }

  /** A bookmark for {@link #since} and {@link #rewind}. */
  int mark() {
    return next;
  }

  void rewind(int mark) {
    next = mark;
  }

  SourceRange since(int mark) {
    return text.rangeOf(begins[mark], next > mark ? ends[next - 1] : begins[mark]);
  }

  Diagnostic invalid(int from, String message) {
    return Diagnostic.of(Code.INVALID_REGEX, since(from), message);
  }

  CompileError unsupported(int from, String construct, String help) {
    return Diagnostic.of(Code.UNSUPPORTED_REGEX, since(from), construct + " is not supported")
        .help(help)
        .raise();
  }
}
