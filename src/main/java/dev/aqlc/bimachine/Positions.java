package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.collect.Numbering;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The kinds of position that a regex's assertions can tell apart, as a graph in which every text
 * has exactly one path from a start to an end. Each node knows the <em>facts</em> at its position.
 *
 * <p>For {@code (?<=a)(?=b)}, the path of "ab" is:
 *
 * <pre>
 * position   facts
 * 0          START
 * 1          the lookbehind, the lookahead
 * 2          END
 * </pre>
 *
 * <p>It is built one look at a time, inner ones first. A lookbehind is run forwards over the graph
 * so far, and a lookahead backwards.
 *
 * <p>Right because such a pass is deterministic in its own direction, given the path so far. So it
 * adds one labelling to each path, and the path stays the only one of its text.
 */
final class Positions {
  // The facts are these bits, and then one for each look.
  private static final int START = 0;
  private static final int END = 1;
  private static final int IN_PAIR = 2;
  private static final int LOOKS = 3;

  /** What a pass knows at a position. */
  interface Moment {
    /** Whether its look holds here. */
    boolean holds();

    /** Its state on the other side of a letter. */
    int next(int letter);
  }

  /** A deterministic automaton that runs over the graph. Its first state is 0. */
  interface Pass {
    Moment at(int state, BitSet facts);
  }

  /**
   * The nodes that a pass reaches.
   *
   * @param edges they lead in the direction of the pass
   * @param below the node of the graph that each lies over
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Product(Edges edges, int[] below, List<Moment> moments) {}

  private final FormulaNfas nfas;
  private final Algebra algebra;
  private final Set<Integer> added = new HashSet<>();
  private List<BitSet> facts = new ArrayList<>();
  private Edges forward = new Edges();

  /** With {@code wellFormed}, only real documents have a path. Otherwise any letters do. */
  Positions(Regex regex, FormulaNfas nfas, boolean wellFormed, Algebra algebra) {
    this.nfas = nfas;
    this.algebra = algebra;
    Alphabet alphabet = algebra.alphabet();
    for (int[] bits : new int[][] {{START}, {START, END}, {}, {END}, {IN_PAIR}, {IN_PAIR, END}}) {
      BitSet known = new BitSet();
      Arrays.stream(bits).forEach(known::set);
      if (!known.get(IN_PAIR) || (alphabet.splitsPairs() && !(wellFormed && known.get(END)))) {
        facts.add(known);
      }
    }
    for (BitSet from : facts) {
      for (int letter = 0; letter < alphabet.end() && !isEnd(from); letter++) {
        boolean fits =
            from.get(IN_PAIR) == (letter == alphabet.trail()) && letter != alphabet.lone();
        for (int to = 0; to < facts.size() && (fits || !wellFormed); to++) {
          if (!isStart(facts.get(to)) && facts.get(to).get(IN_PAIR) == alphabet.isLead(letter)) {
            forward.add(letter, to);
          }
        }
      }
      forward.endNode();
    }
    addLooks(regex);
  }

  static boolean isStart(BitSet facts) {
    return facts.get(START);
  }

  static boolean isEnd(BitSet facts) {
    return facts.get(END);
  }

  static boolean isInPair(BitSet facts) {
    return facts.get(IN_PAIR);
  }

  BitSet facts(int node) {
    return facts.get(node);
  }

  boolean holds(Condition condition, BitSet known) {
    return switch (condition.kind()) {
      case START -> isStart(known);
      case END -> isEnd(known);
      case LOOK -> known.get(LOOKS + nfas.numberOf((Condition.Look) condition));
      case NOT -> !holds(((Condition.Not) condition).operand(), known);
      case AND ->
          holds(((Condition.And) condition).left(), known)
              && holds(((Condition.And) condition).right(), known);
      case OR ->
          holds(((Condition.Or) condition).left(), known)
              || holds(((Condition.Or) condition).right(), known);
    };
  }

  private void addLooks(Regex regex) {
    for (Regex.Assertion assertion : regex.find(Regex.Assertion.class)) {
      for (Condition.Look look : assertion.condition().looks()) {
        int number = nfas.numberOf(look);
        if (added.add(number)) {
          addLooks(look.body());
          Nfa nfa = nfas.get(number);
          learn(
              LOOKS + number,
              look.ahead(),
              look.ahead() ? Futures.ofLook(nfa, this, algebra) : new Pasts(nfa, this, algebra));
        }
      }
    }
  }

  private void learn(int fact, boolean backwards, Pass pass) {
    Product product = run(pass, backwards);
    Numbering<BitSet> distinct = new Numbering<>();
    List<BitSet> learnt = new ArrayList<>();
    for (int node = 0; node < product.below.length; node++) {
      BitSet known = (BitSet) facts.get(product.below[node]).clone();
      known.set(fact, product.moments.get(node).holds());
      learnt.add(distinct.get(distinct.number(known)));
    }
    facts = learnt;
    forward = backwards ? product.edges.reversed() : product.edges;
  }

  /** Nodes are numbered breadth first. */
  Product run(Pass pass, boolean backwards) {
    Edges edges = backwards ? forward.reversed() : forward;
    TupleNumbering nodes = new TupleNumbering();
    for (int node = 0; node < facts.size(); node++) {
      if (facts.get(node).get(backwards ? END : START)) {
        nodes.intern(node, 0);
      }
    }
    Edges result = new Edges();
    List<Moment> moments = new ArrayList<>();
    int[] pair = new int[2];
    for (int node = 0; node < nodes.size(); node++) {
      int below = nodes.get(node, 0);
      Moment moment = pass.at(nodes.get(node, 1), facts.get(below));
      moments.add(moment);
      algebra.budget().spendParts(4 + (edges.end(below) - edges.begin(below)) / 4);
      for (int edge = edges.begin(below); edge < edges.end(below); edge++) {
        pair[0] = edges.target(edge);
        pair[1] = moment.next(edges.letter(edge));
        result.add(edges.letter(edge), nodes.intern(pair));
      }
      result.endNode();
    }
    return new Product(
        result,
        IntStream.range(0, nodes.size()).map(node -> nodes.get(node, 0)).toArray(),
        moments);
  }
}
