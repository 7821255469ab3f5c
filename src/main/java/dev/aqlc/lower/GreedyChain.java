package dev.aqlc.lower;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.nfa.Markers;
import java.util.HashMap;
import java.util.Map;

/**
 * The second half of the LeftToRight policy. Of spans with distinct beginnings, it keeps the first,
 * then the first that begins at or after its end, and so on. The context is the state of the spans'
 * automaton before any operation, plus one.
 */
final class GreedyChain extends Alternating {
  private enum Claim {
    ACCEPTS,
    SEEKS,
    PASSES,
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
    return chain.determinise(OPEN | CLOSE, spans.start() + 1, chain.atom(Claim.SEEKS, 0, 0));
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
      return spans.next(spans.readerAfter(context - 1, 0), letter) + 1;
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

    private void seek(int provided, Map<Long, Integer> result) {
      int state = context - 1;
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

    private int after(Claim claim, int state, long operation) {
      int next = spans.next(spans.readerAfter(state, operation), letter);
      return next == DEAD ? Bdd.FALSE : letter == end ? Bdd.TRUE : atom(claim, next, 0);
    }
  }
}
