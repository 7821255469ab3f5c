package dev.aqlc.automata;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.TupleNumbering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Prunes and minimises a deterministic automaton by partition refinement.
 *
 * <p>Say 0 goes to 1 on "a", to 2 on "b" and to 3 on "c"; 1 and 2 go to 4 and 5 on "a"; and 4 and 5
 * accept. Pruning drops 3, and the rest start as one <em>block</em>. Each round groups the
 * <em>dirty</em> states by <em>signature</em>, which is their block and the blocks that they move
 * to:
 *
 * <pre>
 * round   dirty                          groups            get a new block
 * 1       all                            {4 5} {1 2} {0}   {1 2} and {0}
 * 2       0, whose successors did that   {0}               none
 * </pre>
 *
 * <p>That leaves three blocks, which are the states of the result.
 *
 * <p>Right because the states of a block that are not dirty always have one signature, and a dirty
 * state cannot have it, since it moves to a block that is new. So only states that differ are
 * parted, and when none is dirty, no two in a block differ.
 *
 * <p>A round costs its dirty states times the letters, so a long chain costs linear time. The worst
 * case is quadratic, and rounds are charged to the budget. The rows that it is given are
 * overwritten.
 */
final class Minimiser {
  private static final int NO_EDGE = 0;
  private static final int NO_KEEPER = -1;

  /** Starts a move in a signature, and is neither a letter nor a block. */
  private static final int MOVE = Integer.MIN_VALUE;

  /** The ints at the head of a move: MOVE and the two halves of its operations. */
  private static final int MOVE_HEAD = 3;

  private final List<long[]> operations;
  private final List<int[][]> rows;
  private final int end;
  private final Budget budget;
  private final int size;
  private final int[] firstEdge;
  private int[] edges = new int[64];

  /** The block of each state, or DEAD if it cannot reach acceptance. */
  private final int[] block;

  private int[] signature = new int[64];

  Minimiser(List<long[]> operations, List<int[][]> rows, int end, Budget budget) {
    this.operations = operations;
    this.rows = rows;
    this.end = end;
    this.budget = budget;
    size = rows.size();
    firstEdge = new int[size];
    block = new int[size];
  }

  EvsetAutomaton minimal(long markers) {
    linkPredecessors();
    int[] live = prune();
    if (block[0] == DEAD) {
      return new EvsetAutomaton(markers, new long[0][], new int[0][], new int[0][]);
    }
    refine(live);
    return quotient(markers);
  }

  /** Each state's distinct predecessors, as a linked list of (source, next edge) pairs. */
  private void linkPredecessors() {
    int used = 2; // The first pair is left free, to stand for NO_EDGE.
    for (int state = 0; state < size; state++) {
      for (int[] row : rows.get(state)) {
        for (int letter = 0; letter < end; letter++) {
          int target = row[letter];
          if (target != DEAD
              && (firstEdge[target] == NO_EDGE || edges[firstEdge[target]] != state)) {
            edges = used == edges.length ? Arrays.copyOf(edges, 2 * used) : edges;
            edges[used] = state;
            edges[used + 1] = firstEdge[target];
            firstEdge[target] = used;
            used += 2;
          }
        }
      }
    }
  }

  /** Puts the states that can reach acceptance in block 0, and gives them. */
  private int[] prune() {
    Arrays.fill(block, DEAD);
    int[] live = new int[size];
    int count = 0;
    for (int state = 0; state < size; state++) {
      for (int[] row : rows.get(state)) {
        if (row[end] != DEAD && block[state] == DEAD) {
          block[state] = 0;
          live[count++] = state;
        }
      }
    }
    for (int i = 0; i < count; i++) {
      for (int edge = firstEdge[live[i]]; edge != NO_EDGE; edge = edges[edge + 1]) {
        if (block[edges[edge]] == DEAD) {
          block[edges[edge]] = 0;
          live[count++] = edges[edge];
        }
      }
    }
    return Arrays.copyOf(live, count);
  }

  /**
   * Splits blocks until no state is dirty. The clean states of a block keep its number. If there
   * are none, its largest group is the <em>keeper</em>, so that the fewest states move.
   */
  private void refine(int[] live) {
    int[] population = new int[size + 1];
    int[] keeper = new int[size + 1];
    int[] queuedIn = new int[size];
    int[] pending = new int[size];
    population[0] = live.length;
    int blocks = 1;
    int[] dirty = live;
    for (int round = 1; dirty.length > 0; round++) {
      budget.spendParts(dirty.length * (end + 8L) / 32);
      TupleNumbering groups = new TupleNumbering();
      int[] groupOf = new int[dirty.length];
      int[] groupSize = new int[dirty.length];
      for (int i = 0; i < dirty.length; i++) {
        int length = sign(dirty[i]);
        groupOf[i] = groups.intern(signature, length);
        groupSize[groupOf[i]]++;
        population[block[dirty[i]]]--;
        keeper[block[dirty[i]]] = NO_KEEPER;
      }
      for (int group = 0; group < groups.size(); group++) {
        int old = oldBlock(groups, group);
        if (population[old] == 0
            && (keeper[old] == NO_KEEPER || groupSize[group] > groupSize[keeper[old]])) {
          keeper[old] = group;
        }
      }
      int[] blockOf = new int[groups.size()];
      for (int group = 0; group < groups.size(); group++) {
        int old = oldBlock(groups, group);
        blockOf[group] = keeper[old] == group ? old : blocks++;
        population[blockOf[group]] += groupSize[group];
      }
      int count = 0;
      for (int i = 0; i < dirty.length; i++) {
        if (blockOf[groupOf[i]] != block[dirty[i]]) {
          block[dirty[i]] = blockOf[groupOf[i]];
          for (int edge = firstEdge[dirty[i]]; edge != NO_EDGE; edge = edges[edge + 1]) {
            if (queuedIn[edges[edge]] != round) {
              queuedIn[edges[edge]] = round;
              pending[count++] = edges[edge];
            }
          }
        }
      }
      dirty = Arrays.copyOf(pending, count);
    }
  }

  /** A group is a signature, and that starts with the block. */
  private static int oldBlock(TupleNumbering groups, int group) {
    return groups.get(group, 0);
  }

  /**
   * Writes a state's block and its live moves, with runs of equal targets compressed, and gives the
   * length.
   */
  private int sign(int state) {
    int[][] moves = rows.get(state);
    int longest = 1 + moves.length * (MOVE_HEAD + 2 * (end + 1));
    if (signature.length < longest) {
      signature = new int[longest];
    }
    int length = 0;
    signature[length++] = block[state];
    for (int i = 0; i < moves.length; i++) {
      int start = length;
      signature[length++] = MOVE;
      signature[length++] = LongIntMap.low(operations.get(state)[i]);
      signature[length++] = LongIntMap.high(operations.get(state)[i]);
      int previous = DEAD;
      for (int letter = 0; letter <= end; letter++) {
        int target =
            letter == end || moves[i][letter] == DEAD ? moves[i][letter] : block[moves[i][letter]];
        if (target != previous) {
          signature[length++] = letter;
          signature[length++] = target;
          previous = target;
        }
      }
      // A move that leads nowhere is the same as none.
      length = length == start + MOVE_HEAD ? start : length;
    }
    return length;
  }

  /** One state for each block, numbered breadth first. Equal rows become one reader. */
  private EvsetAutomaton quotient(long markers) {
    int[] number = new int[size + 1];
    Arrays.fill(number, DEAD);
    List<Integer> representatives = new ArrayList<>(List.of(0));
    number[block[0]] = 0;
    List<long[]> keptOperations = new ArrayList<>();
    List<int[]> readerAfter = new ArrayList<>();
    TupleNumbering readers = new TupleNumbering();
    for (int s = 0; s < representatives.size(); s++) {
      int[][] moves = rows.get(representatives.get(s));
      long[] sets = new long[moves.length];
      int[] targets = new int[moves.length];
      int kept = 0;
      for (int i = 0; i < moves.length; i++) {
        int[] row = moves[i];
        boolean live = row[end] != DEAD;
        for (int letter = 0; letter < end; letter++) {
          int target = row[letter] == DEAD ? DEAD : block[row[letter]];
          if (target != DEAD && number[target] == DEAD) {
            number[target] = representatives.size();
            representatives.add(row[letter]);
          }
          row[letter] = target == DEAD ? DEAD : number[target];
          live |= target != DEAD;
        }
        if (live) {
          sets[kept] = operations.get(representatives.get(s))[i];
          targets[kept++] = readers.intern(row);
        }
      }
      keptOperations.add(Arrays.copyOf(sets, kept));
      readerAfter.add(Arrays.copyOf(targets, kept));
    }
    int[][] table = new int[readers.size()][];
    Arrays.setAll(table, readers::get);
    return new EvsetAutomaton(
        markers, keptOperations.toArray(new long[0][]), readerAfter.toArray(new int[0][]), table);
  }
}
