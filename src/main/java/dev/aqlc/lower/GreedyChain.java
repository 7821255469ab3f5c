package dev.aqlc.lower;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.nfa.Markers;
import java.util.HashMap;
import java.util.Map;

/**
 * The second half of the LeftToRight policy. Of spans with distinct beginnings, it keeps the first,
 * then the first that begins at or after its end, and so on.
 *
 * <p>Of 0..5, 4..8 and 6..7 it keeps 0..5 and 6..7. The run that reports 6..7 goes:
 *
 * <pre>
 * at   claim
 * 0    SEEKS     a span begins here, so the search has to enter it
 * 1-4  PASSES    inside it, 4..8 is never looked at
 * 5    PASSES    it ends; the search goes on, and no span begins here
 * 6    SEEKS     a span begins here, and the run opens it
 * 7    REPORTS   the run closes it, and what is left to claim is that the spans' automaton ACCEPTS
 * </pre>
 *
 * <p>Right because a beginning has at most one span, so the search never has a choice. Whether one
 * begins here can depend on all the rest of the text, which is why this is an {@link Alternating}.
 *
 * <p>There are three atoms for each state of the spans' automaton, and a context for each. The
 * functions of those are bounded only by the budget.
 */
final class GreedyChain extends Alternating {
  private enum Claim {
    /** From this state, at which the span has been opened, the spans' automaton will accept. */
    ACCEPTS,
    /** The search is between spans, and reports one at some point. */
    SEEKS,
    /** This state is inside a span of the chain that comes before the reported one. */
    PASSES,
    /** This state is inside the reported span. */
    REPORTS
  }

  private static final long OPEN = Markers.open(0);
  private static final long CLOSE = Markers.close(0);

  private final EvsetAutomaton spans;

  private GreedyChain(EvsetAutomaton spans, Algebra algebra) {
    super(algebra);
    this.spans = spans;
  }

  /** Both the spans and the result are in variable 0. */
  static EvsetAutomaton of(EvsetAutomaton spans, Algebra algebra) {
    GreedyChain chain = new GreedyChain(spans, algebra);
    return chain.determinise(OPEN | CLOSE, contextOf(spans.start()), chain.atom(Claim.SEEKS, 0, 0));
  }

  /**
   * A context is the spans' state on the run that has opened nothing, moved up so that DEAD is 0.
   */
  private static int contextOf(int state) {
    return state - DEAD;
  }

  private static int stateOf(int context) {
    return context + DEAD;
  }

  @Override
  Step step(int context, int letter) {
    return new ChainStep(context, letter);
  }

  private final class ChainStep extends Step {
    ChainStep(int context, int letter) {
      super(context, letter);
    }

    @Override
    int nextContext() {
      return contextOf(spans.next(spans.readerAfter(stateOf(context), 0), letter));
    }

    @Override
    Derivative derive(Atom atom) {
      int state = atom.node();
      Map<Long, Integer> result = new HashMap<>();
      switch ((Claim) atom.kind()) {
        case ACCEPTS -> {
          return Derivative.ofText(
              bdd.or(after(Claim.ACCEPTS, state, 0), after(Claim.ACCEPTS, state, CLOSE)));
        }
        case SEEKS -> seek(Bdd.TRUE, result);
        case PASSES -> {
          addTo(result, 0, after(Claim.PASSES, state, 0));
          seek(after(Claim.ACCEPTS, state, CLOSE), result);
        }
        case REPORTS -> {
          addTo(result, 0, after(Claim.REPORTS, state, 0));
          addTo(result, CLOSE, after(Claim.ACCEPTS, state, CLOSE));
        }
      }
      return Derivative.ofOperations(result);
    }

    /** Adds the ways in which the search goes on from this position, each under a condition. */
    private void seek(int provided, Map<Long, Integer> result) {
      int state = stateOf(context);
      int empty = after(Claim.ACCEPTS, state, OPEN | CLOSE);
      int goOn = letter == end ? Bdd.FALSE : atom(Claim.SEEKS, 0, 0);
      addTo(
          result,
          0,
          bdd.and(
              provided,
              bdd.ite(after(Claim.ACCEPTS, state, OPEN), after(Claim.PASSES, state, OPEN), goOn)));
      addTo(result, OPEN, bdd.and(provided, after(Claim.REPORTS, state, OPEN)));
      addTo(result, OPEN | CLOSE, bdd.and(provided, empty));
    }

    /** A claim about the state that follows a set of operations and the letter. */
    private int after(Claim claim, int state, long operation) {
      int next = spans.next(spans.readerAfter(state, operation), letter);
      return next == DEAD ? Bdd.FALSE : letter == end ? Bdd.TRUE : atom(claim, next, 0);
    }
  }
}
