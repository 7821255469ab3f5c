package dev.aqlc.engine.match;

import static java.util.Objects.requireNonNull;

import dev.aqlc.plan.Formula;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.Tokens;
import java.util.stream.IntStream;

/**
 * A regex {@code on between min and max tokens}. From each token it matches in the widest window,
 * and narrows the window for as long as the match stops short of a token's end, as SystemT does.
 */
final class TokenMatches implements Matches {
  /** With fewer tokens, {@link Initials} would cost more than they save. */
  private static final int FEW_TOKENS = 24;

  private final LeftToRight matcher;
  private final Formula.OnTokens window;
  private final CharSet first;
  private final boolean[] firstAscii = new boolean[Initials.NOT_ASCII];
  private final int[] initials;

  TokenMatches(Formula formula, Formula.OnTokens window) {
    this.matcher = new LeftToRight(formula.atStart());
    this.window = window;
    first = Shapes.edge(formula.regex(), true);
    for (int c = 0; c < firstAscii.length; c++) {
      firstAscii[c] = first.contains(c);
    }
    initials =
        IntStream.rangeClosed(0, Initials.NOT_ASCII)
            .filter(c -> c == Initials.NOT_ASCII || firstAscii[c])
            .toArray();
  }

  @Override
  public void find(Subject subject, Sink sink) {
    Tokens tokens = subject.tokens();
    if (tokens.size() < FEW_TOKENS) {
      for (int t = 0; t < tokens.size(); t++) {
        tryAt(subject.text, tokens, t, sink);
      }
      return;
    }
    long[] candidates = subject.initials().tokensWith(initials);
    for (int word = 0; word < candidates.length; word++) {
      for (long rest = candidates[word]; rest != 0; rest &= rest - 1) {
        tryAt(subject.text, tokens, word * Long.SIZE + Long.numberOfTrailingZeros(rest), sink);
      }
    }
  }

  private void tryAt(String text, Tokens tokens, int token, Sink sink) {
    char c = text.charAt(tokens.begin(token));
    if (c < firstAscii.length ? firstAscii[c] : Character.isSurrogate(c) || first.contains(c)) {
      matchFrom(text, tokens, token, sink);
    }
  }

  private void matchFrom(String text, Tokens tokens, int token, Sink sink) {
    Subject tried = null;
    int end = Integer.MAX_VALUE;
    for (int last = (int) Math.min((long) token + window.max(), tokens.size()) - 1;
        last >= token + window.min() - 1;
        last--) {
      if (end > tokens.end(last)) {
        tried = new Subject(text, tokens.begin(token), tokens.end(last));
        end = matcher.endAtStart(tried);
        if (end < 0) {
          return;
        }
      }
      if (end == tokens.end(last)) {
        matcher.fill(requireNonNull(tried), end);
        sink.accept(matcher.cells);
        return;
      }
    }
  }
}
