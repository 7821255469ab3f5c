package dev.aqlc.lower;

import static dev.aqlc.automata.AutomatonBuilder.acceptIf;
import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.AutomatonBuilder;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.GapRule;
import dev.aqlc.plan.GapRule.Fact;
import dev.aqlc.plan.GapRule.Gap;
import dev.aqlc.source.Tokens;
import java.util.function.Predicate;

/** Automata that measure the text between two operations, in UTF-16 units or in tokens. */
@SuppressWarnings("EnumOrdinal") // States are tuples of ints.
final class Gaps {
  private static final int BEFORE = 0;
  private static final int INSIDE = 1;
  private static final int AFTER = 2;
  private static final int NO_LETTER = -1;

  private final Algebra algebra;
  private final boolean inTokens;
  private final int max;
  private final boolean saturates;
  private final int watched;
  private final Predicate<Gap> test;

  private Gaps(Algebra algebra, boolean inTokens, int max, Predicate<Gap> test, Fact... facts) {
    this(algebra, GapRule.of(inTokens, max, test, facts));
  }

  private Gaps(Algebra algebra, GapRule rule) {
    this.algebra = algebra;
    this.inTokens = rule.inTokens();
    this.max = rule.max();
    this.saturates = rule.saturates();
    this.test = rule.test();
    this.watched = rule.watched().stream().mapToInt(fact -> bit(fact, true)).sum();
  }

  static EvsetAutomaton follows(Algebra algebra, Filter.Follows follows, int first, int second) {
    return follows(algebra, follows.inTokens(), follows.min(), follows.max(), first, second);
  }

  static EvsetAutomaton follows(
      Algebra algebra, boolean inTokens, int min, int max, int first, int second) {
    EvsetAutomaton after =
        new Gaps(algebra, inTokens, max, gap -> gap.size() >= min)
            .between(Markers.close(first), Markers.open(second));
    return min >= 0
        ? after
        : algebra.union(
            after,
            new Gaps(algebra, false, -Math.max(min, -Integer.MAX_VALUE), gap -> -gap.size() <= max)
                .between(Markers.open(second), Markers.close(first)));
  }

  /** Relates a span to the one beside it. */
  static EvsetAutomaton beside(Algebra algebra, FunctionGraph.Beside graph, int span, int result) {
    Gaps gaps = new Gaps(algebra, graph.rule());
    return graph.left()
        ? gaps.between(Markers.open(result), Markers.close(result) | Markers.open(span))
        : gaps.between(Markers.open(result) | Markers.close(span), Markers.close(result));
  }

  /** Relates a span to the one inside it. */
  static EvsetAutomaton inside(Algebra algebra, FunctionGraph.Inside graph, int span, int result) {
    return algebra.within(
        algebra.join(
            fromStart(algebra, graph.begin(), Markers.open(result), span),
            fromStart(algebra, graph.end(), Markers.close(result), span)),
        span);
  }

  /** Where the text before an operation satisfies a rule. The spare variable is used on the way. */
  static EvsetAutomaton fromStart(Algebra algebra, GapRule rule, long operation, int spare) {
    long start = Markers.open(spare);
    return algebra.project(
        algebra.join(new Gaps(algebra, rule).between(start, operation), algebra.anyText(start, 0)),
        operation);
  }

  /** The spans whose own text satisfies a rule. */
  static EvsetAutomaton spanning(Algebra algebra, GapRule rule, int span) {
    return new Gaps(algebra, rule).between(Markers.open(span), Markers.close(span));
  }

  /**
   * The spans of min to max whole tokens. If {@code widest}, only those that take as many as they
   * can.
   */
  static EvsetAutomaton wholeTokens(
      Algebra algebra, Formula.OnTokens window, boolean widest, int span) {
    return new Gaps(
            algebra,
            true,
            window.max(),
            gap ->
                gap.size() >= window.min()
                    && gap.is(Fact.STARTS_A_TOKEN)
                    && gap.is(Fact.ENDS_A_TOKEN)
                    && (!widest || gap.size() == window.max() || !gap.is(Fact.TOKENS_AFTER)),
            Fact.STARTS_A_TOKEN,
            Fact.ENDS_A_TOKEN,
            Fact.TOKENS_AFTER)
        .between(Markers.open(span), Markers.close(span));
  }

  /**
   * Where {@code to} comes after {@code from}, and no token ends after {@code from} and up to
   * {@code to}.
   */
  static EvsetAutomaton beforeNextTokenEnd(Algebra algebra, long from, long to) {
    return new Gaps(
            algebra,
            true,
            1,
            gap -> gap.size() == 0 ? !gap.is(Fact.EMPTY) : gap.is(Fact.ENDS_INSIDE_A_TOKEN),
            Fact.EMPTY,
            Fact.ENDS_INSIDE_A_TOKEN)
        .between(from, to);
  }

  /**
   * A state is the phase, the kind of the previous letter, the size so far and the facts so far.
   */
  private EvsetAutomaton between(long from, long to) {
    algebra.budget().spend(Math.max(max, 0));
    return algebra.build(
        from | to,
        new int[] {BEFORE, NO_LETTER, 0, 0},
        (state, builder) -> {
          builder.move(0, letter -> step(state, false, false, letter, builder));
          if (state[0] == BEFORE) {
            builder.move(from, letter -> step(state, true, false, letter, builder));
          }
          if (state[0] != AFTER) {
            builder.move(
                state[0] == BEFORE ? from | to : to,
                letter -> step(state, state[0] == BEFORE, true, letter, builder));
          }
        });
  }

  private int step(
      int[] state, boolean opens, boolean closes, int letter, AutomatonBuilder builder) {
    Alphabet alphabet = algebra.alphabet();
    int word = Tokens.Kind.WORD.ordinal();
    int space = Tokens.Kind.SPACE.ordinal();
    int previous = state[1];
    int kind =
        letter == alphabet.end()
            ? NO_LETTER
            : !inTokens || alphabet.isLead(letter)
                ? Tokens.Kind.SYMBOL.ordinal()
                : Tokens.kind((char) alphabet.sample(letter)).ordinal();
    boolean insideToken = previous == word && kind == word;
    boolean inToken = kind != space && kind != NO_LETTER;
    int phase = closes ? AFTER : opens ? INSIDE : state[0];
    int counted = state[2] + (phase == INSIDE && inToken && (opens || !insideToken) ? 1 : 0);
    int size = saturates ? Math.min(counted, max) : counted;
    int facts =
        state[3]
            | bit(Fact.EMPTY, opens && closes)
            | bit(Fact.AT_TEXT_START, opens && previous == NO_LETTER)
            | bit(Fact.AT_TEXT_END, closes && kind == NO_LETTER)
            | bit(Fact.STARTS_A_TOKEN, opens && inToken && !insideToken)
            | bit(
                Fact.ENDS_A_TOKEN,
                closes && previous != space && previous != NO_LETTER && !insideToken)
            | bit(Fact.ENDS_INSIDE_A_TOKEN, closes && insideToken)
            | bit(Fact.ENDS_BEFORE_A_TOKEN, closes && inToken && !insideToken)
            | bit(Fact.TOKENS_BEFORE, phase == BEFORE && inToken)
            | bit(Fact.TOKENS_AFTER, phase == AFTER && inToken);
    if (size > max) {
      return DEAD;
    }
    return kind == NO_LETTER
        ? acceptIf(
            phase == AFTER
                && test.test(new Gap(size, fact -> (facts & watched & bit(fact, true)) != 0)))
        : builder.state(phase, phase == AFTER ? space : kind, size, facts & watched);
  }

  private static int bit(Fact fact, boolean holds) {
    return holds ? 1 << fact.ordinal() : 0;
  }
}
