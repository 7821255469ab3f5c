package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Nfa;
import java.util.BitSet;

/**
 * The pass of a lookbehind. It starts a thread at every position, and a state is the set of
 * threads.
 */
final class Pasts implements Positions.Pass {
  private final Nfa nfa;
  private final Positions positions;
  private final Algebra algebra;
  private final TupleNumbering states = new TupleNumbering();

  Pasts(Nfa nfa, Positions positions, Algebra algebra) {
    this.nfa = nfa;
    this.positions = positions;
    this.algebra = algebra;
    states.intern();
  }

  @Override
  public Positions.Moment at(int state, BitSet facts) {
    BitSet reached = new BitSet();
    boolean inPair = Positions.isInPair(facts);
    if (!inPair) {
      reach(nfa.start(), facts, reached);
    }
    for (int thread : states.get(state)) {
      reach(thread, facts, reached);
    }
    int[] readers = reached.stream().filter(id -> nfa.node(id).kind == Nfa.Kind.READ).toArray();
    boolean holds = !inPair && reached.get(Nfa.ACCEPT);
    return new Positions.Moment() {
      private int lastLetter = -1;
      private int lastState;

      @Override
      public boolean holds() {
        return holds;
      }

      @Override
      public int next(int letter) {
        if (letter != lastLetter) {
          lastLetter = letter;
          lastState = read(readers, letter);
        }
        return lastState;
      }
    };
  }

  private int read(int[] readers, int letter) {
    algebra.budget().spendParts(1 + readers.length / 8);
    BitSet threads = new BitSet();
    for (int id : readers) {
      if (nfa.node(id).reads(letter)) {
        threads.set(nfa.node(id).after(algebra.alphabet().isLead(letter)));
      }
    }
    int[] sorted = new int[threads.cardinality()];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = threads.nextSetBit(i == 0 ? 0 : sorted[i - 1] + 1);
    }
    return states.intern(sorted);
  }

  private void reach(int id, BitSet facts, BitSet reached) {
    Nfa.Node node = nfa.node(id);
    if (!reached.get(id)
        && (node.kind != Nfa.Kind.ASSERT || positions.holds(node.condition(), facts))) {
      reached.set(id);
      for (int i = 0; node.kind != Nfa.Kind.READ && i < node.degree(); i++) {
        reach(node.next(i), facts, reached);
      }
    }
  }
}
