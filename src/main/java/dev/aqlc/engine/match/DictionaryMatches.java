package dev.aqlc.engine.match;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.plan.Lookup;
import dev.aqlc.source.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Dictionaries as one trie whose edges are tokens. It is immutable, so threads share it.
 *
 * <p>"new" and "new york" make the <em>words</em> 0 and 1, and the <em>edges</em> (root, 0) to node
 * 1 and (1, 1) to node 2. An entry ends at both nodes, and only the first is <em>continued</em>.
 * The trie is walked from every token, which costs at most the tokens of the longest entry.
 */
public final class DictionaryMatches implements Matches {
  private static final char[] LOWER =
      Lookup.fold(new String(IntStream.range(0, 256).toArray(), 0, 256)).toCharArray();

  private final boolean exactCase;
  private final List<String> words = new ArrayList<>();

  /** An open hash table of (hash, word number + 1) pairs. */
  private final int[] slots;

  /**
   * A bit for the {@link #opening} of each entry's first token. Most tokens are ruled out without
   * being read whole.
   */
  private final long[] openings;

  /** For each word, the node that it leads to from the root, or {@link LongIntMap#ABSENT}. */
  private final int[] roots;

  private final LongIntMap edges = new LongIntMap();

  /** For each node, the dictionaries that have an entry that ends there. */
  private int[][] owners = new int[1][0];

  private final BitSet continued = new BitSet();

  /** Takes a match, with the index of its dictionary. */
  public interface Owned {
    void accept(int dictionary, long cell);
  }

  public DictionaryMatches(List<Lookup.Dictionary> dictionaries, boolean exactCase) {
    this.exactCase = exactCase;
    Map<String, Integer> numbers = new HashMap<>();
    for (int d = 0; d < dictionaries.size(); d++) {
      for (String entry : dictionaries.get(d).entries()) {
        int node = add(exactCase ? entry : Lookup.fold(entry), numbers);
        int[] known = owners[node];
        if (known.length == 0 || known[known.length - 1] != d) {
          owners[node] = Arrays.copyOf(known, known.length + 1);
          owners[node][known.length] = d;
        }
      }
    }
    slots = new int[Math.max(1 << 12, Integer.highestOneBit(words.size() + 1) * 16)];
    openings = new long[slots.length / 16];
    roots = new int[words.size()];
    for (int word = 0; word < words.size(); word++) {
      roots[word] = edges.get(LongIntMap.pair(0, word));
      int opening = opening(words.get(word), 0, words.get(word).length());
      openings[opening >> 6] |= roots[word] == LongIntMap.ABSENT ? 0 : 1L << opening;
      int hash = hash(words.get(word), 0, words.get(word).length());
      int slot = firstSlot(hash);
      while (slots[slot + 1] != 0) {
        slot = (slot + 2) & (slots.length - 1);
      }
      slots[slot] = hash;
      slots[slot + 1] = word + 1;
    }
  }

  /** Gives the node where an entry ends. */
  private int add(String text, Map<String, Integer> numbers) {
    Tokens tokens = new Tokens(text, 0, text.length());

    int node = 0;
    for (int t = 0; t < tokens.size(); t++) {
      int word =
          numbers.computeIfAbsent(
              text.substring(tokens.begin(t), tokens.end(t)),
              added -> {
                words.add(added);
                return words.size() - 1;
              });
      continued.set(node);
      long edge = LongIntMap.pair(node, word);
      if (edges.get(edge) == LongIntMap.ABSENT) {
        edges.put(edge, edges.size() + 1);
      }
      node = edges.get(edge);
    }
    if (edges.size() >= owners.length) {
      int used = owners.length;
      owners = Arrays.copyOf(owners, 2 * edges.size());
      Arrays.fill(owners, used, owners.length, new int[0]);
    }
    return node;
  }

  @Override
  public void find(Subject subject, Sink sink) {
    long[] cells = new long[1];
    findAll(
        subject,
        (dictionary, cell) -> {
          cells[0] = cell;
          sink.accept(cells);
        });
  }

  /** The matches of each dictionary come in order. */
  public void findAll(Subject subject, Owned sink) {
    Tokens tokens = subject.tokens();
    for (int block = 0; block < tokens.size(); block += Long.SIZE) {
      // Collecting bits needs no branch that depends on the text.
      long opened = 0;
      for (int t = block; t < Math.min(block + Long.SIZE, tokens.size()); t++) {
        int opening = opening(subject.text, tokens.begin(t), tokens.end(t));
        opened |= (openings[opening >> 6] >>> opening & 1) << t;
      }
      for (; opened != 0; opened &= opened - 1) {
        walk(subject.text, tokens, block + Long.numberOfTrailingZeros(opened), sink);
      }
    }
  }

  private void walk(String text, Tokens tokens, int first, Owned sink) {
    int node = 0;
    for (int t = first; t < tokens.size(); t++) {
      int word = wordAt(text, tokens.begin(t), tokens.end(t));
      node =
          word < 0
              ? LongIntMap.ABSENT
              : t == first ? roots[word] : edges.get(LongIntMap.pair(node, word));
      if (node == LongIntMap.ABSENT) {
        return;
      }
      for (int owner : owners[node]) {
        sink.accept(owner, Cells.span(tokens.begin(first), tokens.end(t)));
      }
      if (!continued.get(node)) {
        return;
      }
    }
  }

  /**
   * A place in {@link #openings}, from a token's length and its first, middle and last characters.
   */
  private int opening(String text, int begin, int end) {
    int mixed =
        (end - begin) << 24
            ^ fold(text.charAt(begin)) << 16
            ^ fold(text.charAt((begin + end) >>> 1)) << 8
            ^ fold(text.charAt(end - 1));
    return ((mixed * 0x9E3779B1) >>> 8) & (openings.length * Long.SIZE - 1);
  }

  private int wordAt(String text, int begin, int end) {
    int hash = hash(text, begin, end);
    for (int slot = firstSlot(hash); slots[slot + 1] != 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] == hash && isAt(words.get(slots[slot + 1] - 1), text, begin, end)) {
        return slots[slot + 1] - 1;
      }
    }
    return -1;
  }

  private boolean isAt(String word, String text, int begin, int end) {
    boolean same = word.length() == end - begin;
    for (int i = 0; same && i < word.length(); i++) {
      same = word.charAt(i) == fold(text.charAt(begin + i));
    }
    return same;
  }

  private int hash(String text, int begin, int end) {
    int hash = 0;
    for (int i = begin; i < end; i++) {
      hash = 31 * hash + fold(text.charAt(i));
    }
    return hash;
  }

  /** The mask clears the lowest bit too, since a slot is two ints. */
  private int firstSlot(int hash) {
    return ((hash * 0x9E3779B1) >>> 6) & (slots.length - 2);
  }

  private char fold(char c) {
    return exactCase ? c : c < LOWER.length ? LOWER[c] : Character.toLowerCase(c);
  }
}
