package dev.aqlc.bimachine;

import java.util.Arrays;

/**
 * The edges of a graph whose nodes are numbered from 0, each with a letter. A node's edges are
 * numbered consecutively, in the order of their letters. An edge costs two ints and no object.
 */
public final class Edges {
  private int[] first = new int[16];
  private int[] letters = new int[16];
  private int[] targets = new int[16];
  private int nodes;
  private int count;

  /** Adds an edge to the node that is being written. */
  public void add(int letter, int target) {
    if (count == letters.length) {
      letters = Arrays.copyOf(letters, 2 * count);
      targets = Arrays.copyOf(targets, 2 * count);
    }
    letters[count] = letter;
    targets[count++] = target;
  }

  /** Goes on to the next node. */
  public void endNode() {
    first = nodes + 1 == first.length ? Arrays.copyOf(first, 2 * first.length) : first;
    first[++nodes] = count;
  }

  public int nodes() {
    return nodes;
  }

  /** The number of a node's first edge. */
  public int begin(int node) {
    return first[node];
  }

  public int end(int node) {
    return first[node + 1];
  }

  /** A node's first edge whose letter is not below this one. */
  public int firstWith(int node, int letter) {
    int low = first[node];
    for (int high = first[node + 1]; low < high; ) {
      int middle = (low + high) >>> 1;
      if (letters[middle] < letter) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public int letter(int edge) {
    return letters[edge];
  }

  public int target(int edge) {
    return targets[edge];
  }

  /** Every edge turned round, by two counting sorts: on letters, and then on targets. */
  public Edges reversed() {
    int[] sources = new int[count];
    int greatest = 0;
    for (int node = 0; node < nodes; node++) {
      for (int edge = first[node]; edge < first[node + 1]; edge++) {
        sources[edge] = node;
        greatest = Math.max(greatest, letters[edge]);
      }
    }
    int[] free = offsets(letters, greatest + 1);
    int[] byLetter = new int[count];
    for (int edge = 0; edge < count; edge++) {
      byLetter[free[letters[edge]]++] = edge;
    }
    Edges result = new Edges();
    result.nodes = nodes;
    result.count = count;
    result.first = offsets(targets, nodes);
    result.letters = new int[count];
    result.targets = new int[count];
    free = result.first.clone();
    for (int edge : byLetter) {
      int place = free[targets[edge]]++;
      result.letters[place] = letters[edge];
      result.targets[place] = sources[edge];
    }
    return result;
  }

  /** For each key, how many edges have a smaller one. */
  private int[] offsets(int[] keys, int bound) {
    int[] offsets = new int[bound + 1];
    for (int edge = 0; edge < count; edge++) {
      offsets[keys[edge] + 1]++;
    }
    for (int key = 0; key < bound; key++) {
      offsets[key + 1] += offsets[key];
    }
    return offsets;
  }
}
