package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Missing;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.source.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Lowers extractors. Variable i of an extractor is variable i of its automaton.
 *
 * <p>All come down to {@link FormulaLowering}: a dictionary is rewritten as a regex, and a regex on
 * tokens is a union of rounds that each match at the start of a window.
 */
public final class Extractors {
  /** What a character of a dictionary is charged, before its regex is built. */
  private static final int STATES_PER_CHARACTER = 4;

  private Extractors() {}

  public static EvsetAutomaton lower(Extractor extractor, Algebra algebra) {
    if (extractor instanceof Lookup lookup) {
      return FormulaLowering.lower(asFormula(lookup, false, algebra.budget()), algebra);
    }
    Formula formula = (Formula) extractor;
    return formula.matching() instanceof Formula.OnTokens window
        ? onTokens(formula, window, algebra)
        : FormulaLowering.lower(formula, algebra);
  }

  /** Present for a dictionary whose entries are not known. */
  static Optional<Approximation> missing(Extractor extractor) {
    return Optional.ofNullable(
            extractor instanceof Lookup lookup ? lookup.dictionary().missing() : null)
        .map(missing -> unsupplied(missing, extractor.range()));
  }

  static Approximation unsupplied(Missing missing, SourceRange range) {
    return new Approximation(missing + ", which was not supplied", range);
  }

  /** The texts that a regex matches from start to end. */
  public static EvsetAutomaton language(Regex regex, Algebra algebra) {
    return FormulaLowering.lower(Formula.whole(regex), algebra);
  }

  /** The texts that pass a test of {@link dev.aqlc.plan.Filter.Finds}. */
  static EvsetAutomaton finds(Extractor extractor, boolean whole, Algebra algebra) {
    if (!(extractor instanceof Lookup lookup)) {
      return lower(extractor, algebra);
    }
    Formula formula = asFormula(lookup, whole, algebra.budget());
    return whole
        ? language(formula.regex(), algebra)
        : FormulaLowering.lower(
            new Formula(
                formula.regex().withoutCaptures(),
                List.of(),
                formula.matching(),
                true,
                formula.range()),
            algebra);
  }

  /**
   * SystemT matches at the start of the widest window. While the match stops inside a token or a
   * gap, it narrows the window to the last token end before that and matches again.
   *
   * <p>With {@code \w+( \w)?} on 1 to 2 tokens, from the first token of "ab cd":
   *
   * <pre>
   * round   wide   match   aligned   narrow
   * 1       0..5   0..4    no        0..2
   * 2       0..2   0..2    yes: a row
   * </pre>
   *
   * <p>A round does this for every document and token at once. Each window has at most one match,
   * which gives a row or a window with fewer tokens, never both. So there are at most as many
   * rounds as the widest window has tokens, and each determinises.
   */
  private static EvsetAutomaton onTokens(
      Formula formula, Formula.OnTokens window, Algebra algebra) {
    int match = formula.variables().size();
    int wide = match + 1;
    int narrow = Budget.requireVariable(match + 2);
    EvsetAutomaton attempt =
        algebra.within(FormulaLowering.lower(formula.atStart(), algebra), wide);
    EvsetAutomaton aligned = Gaps.wholeTokens(algebra, window, false, match);
    EvsetAutomaton narrowing =
        algebra.join(
            Gaps.beforeNextTokenEnd(algebra, Markers.close(narrow), Markers.close(match)),
            Gaps.wholeTokens(algebra, window, false, narrow));
    // The narrow window has to begin where the match does.
    long[] startsTogether = new long[2 * narrow + 2];
    startsTogether[2 * narrow] = Markers.open(match) | Markers.open(narrow);
    startsTogether[2 * narrow + 1] = Markers.close(narrow);
    startsTogether[2 * match + 1] = Markers.close(match);
    narrowing = algebra.rename(narrowing, startsTogether);
    int[] asWide = new int[narrow + 1];
    Arrays.setAll(asWide, v -> v == narrow ? wide : Algebra.DROPPED);

    long groups = Markers.ofFirst(match);
    EvsetAutomaton result = algebra.empty(groups);
    for (EvsetAutomaton windows = Gaps.wholeTokens(algebra, window, true, wide);
        !windows.isEmpty(); ) {
      EvsetAutomaton matches =
          algebra.project(algebra.join(attempt, windows), groups | Markers.both(match));
      result = algebra.union(result, algebra.project(algebra.join(matches, aligned), groups));
      windows =
          algebra.on(
              algebra.join(algebra.project(matches, Markers.both(match)), narrowing), asWide);
    }
    return result;
  }

  /**
   * A dictionary as an all-matches formula. If {@code padded}, it takes the white space around an
   * entry too.
   *
   * <p>The entry "St. John Ave" becomes {@code St\s*\.\s*John\s\s*Ave}, between two assertions that
   * the position is not inside a word. Any white space may part two tokens, and some must part two
   * words, so it matches just where the text has the entry's tokens.
   */
  private static Formula asFormula(Lookup lookup, boolean padded, Budget budget) {
    budget.spend(lookup.entries().stream().mapToLong(String::length).sum() * STATES_PER_CHARACTER);
    SourceRange range = lookup.range();
    Regex space = new Regex.Chars(CharClasses.whitespace(), range);
    Regex anySpace = new Regex.Repeat(space, 0, Regex.UNBOUNDED, true, range);
    Map<Integer, Regex> letters = new HashMap<>();
    List<Regex> entries = new ArrayList<>();
    for (String entry :
        new TreeSet<>(
            lookup.entries().stream().map(e -> lookup.exactCase() ? e : Lookup.fold(e)).toList())) {
      List<Regex> parts = new ArrayList<>();
      Tokens tokens = new Tokens(entry, 0, entry.length());
      for (int t = 0; t < tokens.size(); t++) {
        int begin = tokens.begin(t);
        if (Texts.splitsPair(entry, begin)) {
          continue;
        }
        if (t > 0
            && Tokens.kind(entry.charAt(begin)) == Tokens.Kind.WORD
            && Tokens.kind(entry.charAt(tokens.end(t - 1) - 1)) == Tokens.Kind.WORD) {
          parts.add(space);
        }
        if (t > 0) {
          parts.add(anySpace);
        }
        for (int i = begin; i < tokens.end(t); i++) {
          parts.add(
              letters.computeIfAbsent(
                  entry.codePointAt(i), c -> new Regex.Chars(lookup.matched(c), range)));
        }
      }
      entries.add(new Regex.Concat(parts, range));
    }
    Regex edge = padded ? anySpace : outsideWords(range);
    Regex regex =
        new Regex.Concat(
            List.of(edge, new Regex.Capture(0, new Regex.Alternation(entries, range), range), edge),
            range);
    return new Formula(regex, lookup.variables(), Formula.Mode.ALL_MATCHES, true, range);
  }

  private static Regex outsideWords(SourceRange range) {
    Regex word = new Regex.Chars(CharClasses.lettersAndDigits().intersect(CharSet.BMP), range);
    return new Regex.Assertion(
        new Condition.Look(false, word).and(new Condition.Look(true, word)).not(), range);
  }

  /**
   * Every span, as variable 0, that neither begins nor ends inside a word. The alphabet has to tell
   * tokens.
   */
  public static EvsetAutomaton wholeWords(SourceRange range, Algebra algebra) {
    Regex anything =
        new Regex.Repeat(new Regex.Chars(CharSet.ALL, range), 0, Regex.UNBOUNDED, true, range);
    Regex regex =
        new Regex.Concat(
            List.of(
                outsideWords(range), new Regex.Capture(0, anything, range), outsideWords(range)),
            range);
    return FormulaLowering.lower(
        new Formula(regex, List.of("span"), Formula.Mode.ALL_MATCHES, true, range), algebra);
  }
}
