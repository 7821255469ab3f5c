package dev.aqlc.bimachine;

import dev.aqlc.automata.Algebra;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The {@code find()} loop of a regex on every text, as one graph. A node is a position: what is
 * known there of the text on both sides, and the operations that the loop does there. Each text has
 * exactly one path from a start to an end, and its operations are the cells of all the rows.
 *
 * <p>With {@code (\d\d)}, the path of "123" has: open; nothing; close; nothing. The first node
 * already knows that two digits follow, so a node has several edges with one letter, of which the
 * rest of the text allows one.
 *
 * <p>Right because {@link Positions} and {@link Futures} label each text in one way, and the walk
 * is deterministic given those labels. Every node lies on some path.
 */
public final class Walks {
  private final Positions positions;
  private final Positions.Product places;
  private final Edges onward;
  private final Edges forward = new Edges();
  private final int starts;

  /** Each node's place and its outcome there. */
  private int[] placeOf = new int[16];

  private int[] outcomeOf = new int[16];

  /** The node of each outcome at each place, plus one; or 0 if no walk has it. */
  private final int[][] nodesAt;

  private int size;

  /**
   * Whether the operations of some variables spell out the rows: each match has to bind each of
   * them once, to a text that is not empty.
   */
  public static boolean appliesTo(Formula formula, BitSet variables) {
    return formula.matching() == Formula.Mode.LEFT_TO_RIGHT
        && !variables.isEmpty()
        && variables.length() < Markers.MAX_VARIABLES
        && variables.stream()
            .allMatch(
                v ->
                    Functionality.violation(formula.regex(), v) == null
                        && Functionality.captures(formula.regex(), v).stream()
                            .noneMatch(Shapes::nullable));
  }

  /**
   * The same, if a match may also leave a variable null. The operations then include {@link
   * Futures#MATCH_ENDS}, so they say more than the rows do.
   */
  public static boolean appliesWithNulls(Formula formula, BitSet variables) {
    return formula.matching() == Formula.Mode.LEFT_TO_RIGHT
        && !Shapes.nullable(formula.regex())
        && variables.length() < Markers.MAX_VARIABLES
        && variables.stream()
            .allMatch(
                v ->
                    Functionality.mostBindings(formula.regex(), v) == 1
                        && Functionality.captures(formula.regex(), v).stream()
                            .noneMatch(Shapes::nullable));
  }

  /** With {@code wellFormed}, only real documents have a path. */
  public Walks(Formula formula, BitSet variables, boolean wellFormed, Algebra algebra) {
    Regex regex = withoutLazyStart(formula.regex());
    FormulaNfas nfas = new FormulaNfas(regex, algebra);
    positions = new Positions(regex, nfas, wellFormed, algebra);
    long markers =
        variables.stream().mapToLong(Markers::both).sum()
            | (appliesTo(formula, variables) ? 0 : Futures.MATCH_ENDS);
    places =
        positions.run(
            new Futures(
                nfas.get(FormulaNfas.MAIN), positions, markers, formula.skipsPairs(), algebra),
            true);
    onward = places.edges().reversed();
    nodesAt = new int[onward.nodes()][];
    for (int place = 0; place < nodesAt.length; place++) {
      nodesAt[place] = new int[moment(place).outcomes()];
      if (Positions.isStart(facts(place))) {
        node(place, moment(place).seeking);
      }
    }
    starts = size;
    for (int node = 0; node < size; node++) {
      int place = placeOf[node];
      Futures.Moment here = moment(place);
      algebra.budget().spendParts(1 + (onward.end(place) - onward.begin(place)) / 4);
      for (int edge = onward.begin(place); edge < onward.end(place); edge++) {
        int letter = onward.letter(edge);
        int next = onward.target(edge);
        forward.add(letter, node(next, moment(next).outcomeAfter(here, outcomeOf[node], letter)));
      }
      forward.endNode();
    }
  }

  /**
   * A lazy {@code x{0,n}?} at the very start changes no group: the rest still matches at the first
   * place where it can. That needs the search to try every place that the prefix can reach, so it
   * must not be able to reach inside a surrogate pair, or beyond one.
   */
  private static Regex withoutLazyStart(Regex regex) {
    List<Regex> parts = Shapes.sequence(regex);
    return parts.get(0) instanceof Regex.Repeat repeat
            && repeat.min() == 0
            && !repeat.greedy()
            && repeat.body() instanceof Regex.Chars chars
            && chars.set().minus(CharSet.BMP.minus(CharSet.SURROGATES)).isEmpty()
        ? withoutLazyStart(new Regex.Concat(parts.subList(1, parts.size()), regex.range()))
        : regex;
  }

  private int node(int place, int outcome) {
    if (nodesAt[place][outcome] == 0) {
      if (size == placeOf.length) {
        placeOf = Arrays.copyOf(placeOf, 2 * size);
        outcomeOf = Arrays.copyOf(outcomeOf, 2 * size);
      }
      placeOf[size] = place;
      outcomeOf[size] = outcome;
      nodesAt[place][outcome] = ++size;
    }
    return nodesAt[place][outcome] - 1;
  }

  private Futures.Moment moment(int place) {
    return (Futures.Moment) places.moments().get(place);
  }

  private BitSet facts(int place) {
    return positions.facts(places.below()[place]);
  }

  /** Nodes are numbered breadth first. */
  public Edges forward() {
    return forward;
  }

  public boolean isStart(int node) {
    return node < starts;
  }

  public boolean isEnd(int node) {
    return Positions.isEnd(facts(placeOf[node]));
  }

  public boolean isInPair(int node) {
    return Positions.isInPair(facts(placeOf[node]));
  }

  public long operations(int node) {
    return moment(placeOf[node]).operations(outcomeOf[node]);
  }

  /**
   * What a node knows of the text, without the walk. Two nodes at one place can be followed by the
   * same texts, and then do different operations; no text leads to both.
   */
  public int place(int node) {
    return placeOf[node];
  }

  /** The edges between places, from right to left. Places are numbered breadth first along them. */
  public Edges placesBackward() {
    return places.edges();
  }

  /**
   * What a place knows of the assertions alone. Places that agree in that have edges with the same
   * letters.
   */
  public int position(int place) {
    return places.below()[place];
  }

  boolean isStartPlace(int place) {
    return Positions.isStart(facts(place));
  }

  boolean isEndPlace(int place) {
    return Positions.isEnd(facts(place));
  }

  boolean isInPairPlace(int place) {
    return Positions.isInPair(facts(place));
  }

  /** The edges between places, from left to right. */
  Edges placesForward() {
    return onward;
  }

  /** The letters of a shortest text that can follow a node. */
  public List<Integer> shortestRest(int node) {
    List<Integer> letters = new ArrayList<>();
    for (int place = placeOf[node]; !Positions.isEnd(facts(place)); ) {
      int best = onward.begin(place);
      for (int edge = best; edge < onward.end(place); edge++) {
        best = onward.target(edge) < onward.target(best) ? edge : best;
      }
      letters.add(onward.letter(best));
      place = onward.target(best);
    }
    return letters;
  }
}
