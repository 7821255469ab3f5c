package dev.aqlc.automata;

import static dev.aqlc.automata.AutomatonBuilder.acceptIf;
import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Markers;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.LongUnaryOperator;

/** The spanner algebra on eVset-automata over one alphabet, under one budget. */
public final class Algebra {
  /** For {@link #on}: the variable is projected away. */
  public static final int DROPPED = -1;

  private final Alphabet alphabet;
  private final Budget budget;
  private final int end;

  public Algebra(Alphabet alphabet, Budget budget) {
    this.alphabet = alphabet;
    this.budget = budget;
    this.end = alphabet.end();
  }

  public Alphabet alphabet() {
    return alphabet;
  }

  public Budget budget() {
    return budget;
  }

  public EvsetAutomaton build(long markers, int[] start, AutomatonBuilder.Expansion expansion) {
    return AutomatonBuilder.build(end, markers, budget, start, expansion);
  }

  public EvsetAutomaton empty(long markers) {
    return build(markers, new int[0], (state, builder) -> {});
  }

  /**
   * Every text, with {@code first} at its start, {@code last} at its end, and no other operation.
   */
  public EvsetAutomaton anyText(long first, long last) {
    return build(
        first | last,
        new int[] {0},
        (state, builder) -> {
          long due = state[0] == 0 ? first : 0;
          builder.move(due, letter -> letter == end ? acceptIf(last == 0) : builder.state(1));
          if (last != 0) {
            builder.move(due | last, letter -> acceptIf(letter == end));
          }
        });
  }

  /** Natural join. */
  public EvsetAutomaton join(EvsetAutomaton a, EvsetAutomaton b) {
    if (a.isEmpty() || b.isEmpty()) {
      return empty(a.markers() | b.markers());
    }
    long shared = a.markers() & b.markers();
    return build(
        a.markers() | b.markers(),
        new int[] {START, START},
        (state, builder) -> {
          for (int i = 0; i < a.degree(state[0]); i++) {
            for (int j = 0; j < b.degree(state[1]); j++) {
              if (((a.operation(state[0], i) ^ b.operation(state[1], j)) & shared) == 0) {
                builder.move(
                    a.operation(state[0], i) | b.operation(state[1], j),
                    pair(a, a.reader(state[0], i), b, b.reader(state[1], j), 0b1000, builder));
              }
            }
          }
        });
  }

  /** Whether the join has a row. It stops at the first, and builds nothing. */
  public boolean intersect(EvsetAutomaton a, EvsetAutomaton b) {
    long shared = a.markers() & b.markers();
    TupleNumbering pairs = new TupleNumbering();
    int[] next = {START, START};
    if (!a.isEmpty() && !b.isEmpty()) {
      pairs.intern(next);
    }
    for (int pair = 0; pair < pairs.size(); pair++) {
      budget.spend(1);
      int first = pairs.get(pair, 0);
      int second = pairs.get(pair, 1);
      for (int i = 0; i < a.degree(first); i++) {
        for (int j = 0; j < b.degree(second); j++) {
          for (int letter = 0;
              ((a.operation(first, i) ^ b.operation(second, j)) & shared) == 0 && letter <= end;
              letter++) {
            next[0] = a.next(a.reader(first, i), letter);
            next[1] = b.next(b.reader(second, j), letter);
            if (next[0] != DEAD && next[1] != DEAD) {
              if (letter == end) {
                return true;
              }
              pairs.intern(next);
            }
          }
        }
      }
    }
    return false;
  }

  /** Union. A variable that only one side has is null in the other's rows. */
  public EvsetAutomaton union(EvsetAutomaton a, EvsetAutomaton b) {
    if (a.isEmpty() || b.isEmpty()) {
      return (a.isEmpty() ? b : a).renamed(a.markers() | b.markers(), operation -> operation);
    }
    return build(
        a.markers() | b.markers(),
        new int[] {START, START},
        (state, builder) -> {
          for (int i = 0; state[0] != DEAD && i < a.degree(state[0]); i++) {
            long operation = a.operation(state[0], i);
            builder.move(
                operation,
                pair(
                    a,
                    a.reader(state[0], i),
                    b,
                    b.readerAfter(state[1], operation),
                    0b1110,
                    builder));
          }
          for (int j = 0; state[1] != DEAD && j < b.degree(state[1]); j++) {
            if (a.readerAfter(state[0], b.operation(state[1], j)) == DEAD) {
              builder.move(
                  b.operation(state[1], j),
                  pair(a, DEAD, b, b.reader(state[1], j), 0b1110, builder));
            }
          }
        });
  }

  /** The rows of {@code a} that join with no row of {@code b}, whose variables must all be a's. */
  public EvsetAutomaton minus(EvsetAutomaton a, EvsetAutomaton b) {
    if (a.isEmpty() || b.isEmpty()) {
      return a;
    }
    return build(
        a.markers(),
        new int[] {START, START},
        (state, builder) -> {
          for (int i = 0; i < a.degree(state[0]); i++) {
            long operation = a.operation(state[0], i);
            builder.move(
                operation,
                pair(
                    a,
                    a.reader(state[0], i),
                    b,
                    b.readerAfter(state[1], operation & b.markers()),
                    0b0010,
                    builder));
          }
        });
  }

  /**
   * Two readers in step. Bit (aAccepts + 2 * bAccepts) of the truth table says whether the pair
   * accepts.
   */
  private IntUnaryOperator pair(
      EvsetAutomaton a,
      int aReader,
      EvsetAutomaton b,
      int bReader,
      int truthTable,
      AutomatonBuilder builder) {
    int[] key = {DEAD, DEAD, DEAD};
    return letter -> {
      int first = a.next(aReader, letter);
      int second = b.next(bReader, letter);
      int alive = (first == DEAD ? 0 : 1) + (second == DEAD ? 0 : 2);
      if (letter == end) {
        return acceptIf((truthTable >> alive & 1) != 0);
      }
      if (alive != 3 && (truthTable >> alive & 1) == 0) {
        return DEAD;
      }
      if (first != key[0] || second != key[1]) {
        key[0] = first;
        key[1] = second;
        key[2] = builder.state(key, 2);
      }
      return key[2];
    };
  }

  /** Projection on some operations. */
  public EvsetAutomaton project(EvsetAutomaton a, long kept) {
    return (a.markers() & ~kept) == 0
        ? a
        : relabel(a, a.markers() & kept, operation -> operation & kept);
  }

  /**
   * Renaming. Operation number i becomes the set {@code images[i]}: an empty set projects it away,
   * and a larger one copies it. Operations with the same image have to coincide.
   */
  public EvsetAutomaton rename(EvsetAutomaton a, long... images) {
    long schema = 0;
    boolean oneToOne = true;
    for (long rest = a.markers(); rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      long image = bit < images.length ? images[bit] : 0;
      oneToOne &= image != 0 && (image & schema) == 0;
      schema |= image;
    }
    LongUnaryOperator rename =
        operation -> {
          long present = 0;
          long absent = 0;
          for (int bit = 0; bit < images.length; bit++) {
            if ((operation >> bit & 1) != 0) {
              present |= images[bit];
            } else if ((a.markers() >> bit & 1) != 0) {
              absent |= images[bit];
            }
          }
          return (present & absent) == 0 ? present : -1;
        };
    return oneToOne ? a.renamed(schema, rename) : relabel(a, schema, rename);
  }

  /** Renames variable i to {@code variables[i]}, or projects it away if that is negative. */
  public EvsetAutomaton on(EvsetAutomaton a, int... variables) {
    long[] images = new long[2 * variables.length];
    Arrays.setAll(
        images,
        bit ->
            variables[bit / 2] < 0
                ? 0
                : Markers.open(Budget.requireVariable(variables[bit / 2])) << (bit % 2));
    return rename(a, images);
  }

  /** The subset construction, after each set of operations is rewritten or, for -1, dropped. */
  private EvsetAutomaton relabel(EvsetAutomaton a, long schema, LongUnaryOperator rewrite) {
    return a.isEmpty()
        ? empty(schema)
        : build(
            schema,
            new int[] {START},
            (subset, builder) -> {
              Map<Long, Set<Integer>> readers = new TreeMap<>();
              for (int state : subset) {
                for (int i = 0; i < a.degree(state); i++) {
                  readers
                      .computeIfAbsent(
                          rewrite.applyAsLong(a.operation(state, i)), key -> new HashSet<>())
                      .add(a.reader(state, i));
                }
              }
              readers.remove(-1L);
              readers.forEach((operation, set) -> builder.move(operation, inStep(a, set, builder)));
            });
  }

  private IntUnaryOperator inStep(EvsetAutomaton a, Set<Integer> set, AutomatonBuilder builder) {
    int[] readers = new int[set.size()];
    int filled = 0;
    for (int reader : set) {
      readers[filled++] = reader;
    }
    budget.spendParts((long) readers.length * end / 16);
    int[] targets = new int[readers.length];
    return letter -> {
      int count = 0;
      for (int reader : readers) {
        targets[count] = a.next(reader, letter);
        count += targets[count] == DEAD ? 0 : 1;
      }
      if (count == 0 || letter == end) {
        return acceptIf(count > 0);
      }
      Arrays.sort(targets, 0, count);
      int distinct = 1;
      for (int i = 1; i < count; i++) {
        if (targets[i] != targets[distinct - 1]) {
          targets[distinct++] = targets[i];
        }
      }
      return builder.state(targets, distinct);
    };
  }

  /** Runs {@code a} on the text of a further variable's span, as if that were the whole text. */
  public EvsetAutomaton within(EvsetAutomaton a, int variable) {
    long schema = a.markers() | Markers.both(Budget.requireVariable(variable));
    int before = -2;
    int after = -3;
    // Inside the span, a state is a's state if the span goes on, and a's state if it ends here.
    return a.isEmpty()
        ? empty(schema)
        : build(
            schema,
            new int[] {before, before},
            (state, builder) -> {
              if (state[0] == before || state[0] == after) {
                builder.move(
                    0,
                    letter -> letter == end ? acceptIf(state[0] == after) : builder.state(state));
              }
              if (state[0] == after) {
                return;
              }
              long opening = state[0] == before ? Markers.open(variable) : 0;
              int goingOn = opening != 0 ? START : state[0];
              int ending = opening != 0 ? START : state[1];
              for (int i = 0; goingOn != DEAD && i < a.degree(goingOn); i++) {
                int reader = a.reader(goingOn, i);
                builder.move(
                    opening | a.operation(goingOn, i),
                    letter ->
                        letter == end
                            ? DEAD
                            : builder.state(
                                a.next(reader, letter),
                                a.next(
                                    reader, alphabet.isLead(letter) ? alphabet.lone() : letter)));
              }
              for (int i = 0; ending != DEAD && i < a.degree(ending); i++) {
                if (a.next(a.reader(ending, i), end) != DEAD) {
                  builder.move(
                      opening | a.operation(ending, i) | Markers.close(variable),
                      letter -> letter == end ? acceptIf(true) : builder.state(after, after));
                }
              }
            });
  }

  /**
   * The rows of {@code a} in real documents, where no operation of {@code aligned} splits a
   * surrogate pair.
   */
  public EvsetAutomaton wellFormed(EvsetAutomaton a, long aligned) {
    return !alphabet.splitsPairs() || a.isEmpty()
        ? a
        : build(
            a.markers(),
            new int[] {START, 0},
            (state, builder) -> {
              boolean inPair = state[1] == 1;
              for (int i = 0; i < a.degree(state[0]); i++) {
                int reader = a.reader(state[0], i);
                if (!inPair || (a.operation(state[0], i) & aligned) == 0) {
                  builder.move(
                      a.operation(state[0], i),
                      letter -> {
                        int target =
                            inPair != (letter == alphabet.trail()) || letter == alphabet.lone()
                                ? DEAD
                                : a.next(reader, letter);
                        return target == DEAD || letter == end
                            ? target
                            : builder.state(target, alphabet.isLead(letter) ? 1 : 0);
                      });
                }
              }
            });
  }

  /** The texts that a variable's span can hold, as an automaton without variables. */
  public EvsetAutomaton values(EvsetAutomaton a, int variable) {
    Set<Integer> first = new HashSet<>();
    boolean holdsEmpty = false;
    for (int state = 0; state < a.size(); state++) {
      for (int i = 0; i < a.degree(state); i++) {
        long own = a.operation(state, i) & Markers.both(variable);
        holdsEmpty |= own == Markers.both(variable);
        if (own == Markers.open(variable)) {
          first.add(a.reader(state, i));
        }
      }
    }
    boolean startAccepts = holdsEmpty;
    return build(
        0,
        new int[0],
        (subset, builder) -> {
          Set<Integer> readers = subset.length == 0 ? first : new HashSet<>();
          boolean closes = subset.length == 0 && startAccepts;
          for (int state : subset) {
            for (int i = 0; i < a.degree(state); i++) {
              if ((a.operation(state, i) & Markers.close(variable)) != 0) {
                closes = true;
              } else {
                readers.add(a.reader(state, i));
              }
            }
          }
          IntUnaryOperator step = inStep(a, readers, builder);
          int atEnd = acceptIf(closes);
          builder.move(0, letter -> letter == end ? atEnd : step.applyAsInt(letter));
        });
  }

  /** The one text with these letters. */
  public EvsetAutomaton word(int[] letters) {
    return build(
        0,
        new int[] {0},
        (state, builder) ->
            builder.move(
                0,
                letter ->
                    state[0] == letters.length
                        ? acceptIf(letter == end)
                        : letter == letters[state[0]] ? builder.state(state[0] + 1) : DEAD));
  }

  /** The texts in which {@code a} has no row. */
  public EvsetAutomaton complement(EvsetAutomaton a) {
    return minus(anyText(0, 0), project(a, 0));
  }

  /**
   * The texts with two rows of {@code a} that agree on the operations of {@code key}, which are not
   * null, and differ on {@code others}.
   */
  public EvsetAutomaton keyViolations(EvsetAutomaton a, long key, long others) {
    EvsetAutomaton rows = project(a, key | others);
    // One run of this product is a pair of rows; its operations only keep different pairs apart.
    EvsetAutomaton pairs =
        rows.isEmpty()
            ? rows
            : build(
                -1L >>> 1,
                new int[] {START, START, 0},
                (state, builder) -> {
                  for (int i = 0; i < rows.degree(state[0]); i++) {
                    for (int j = state[2] == 0 ? i : 0; j < rows.degree(state[1]); j++) {
                      long difference = rows.operation(state[0], i) ^ rows.operation(state[1], j);
                      int first = rows.reader(state[0], i);
                      int second = rows.reader(state[1], j);
                      int differ = difference != 0 ? 1 : state[2];
                      if ((difference & key) == 0) {
                        builder.move(
                            LongIntMap.pair(i, j),
                            letter ->
                                rows.next(first, letter) == DEAD
                                        || rows.next(second, letter) == DEAD
                                    ? DEAD
                                    : letter == end
                                        ? acceptIf(differ == 1)
                                        : builder.state(
                                            rows.next(first, letter),
                                            rows.next(second, letter),
                                            differ));
                      }
                    }
                  }
                });
    return project(pairs, 0);
  }
}
