package dev.aqlc.automata;

import static dev.aqlc.automata.AutomatonBuilder.acceptIf;
import static dev.aqlc.automata.EvsetAutomaton.DEAD;
import static dev.aqlc.automata.EvsetAutomaton.START;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Markers;
import java.util.function.LongUnaryOperator;

/**
 * The spanner algebra on eVset-automata over one alphabet, under one budget.
 *
 * <p>An automaton is a set of documents with a row written into each. Write the operations of x as
 * brackets, and those of y as braces. If A accepts "[a]b" and B accepts "[a]{b}":
 *
 * <pre>
 * join(A, B)      accepts [a]{b}             they agree on x, which both have
 * union(A, B)     accepts [a]b and [a]{b}    y is null in the first
 * minus(B, A)     rejects [a]{b}             A accepts it with y left out
 * project(B, y)   accepts a{b}
 * </pre>
 *
 * <p>Every result is deterministic and minimal again, so a row has one run, and lacking it is the
 * same as that run's rejecting. That is what makes {@link #minus} and the searches right.
 *
 * <p>Join, union and difference are {@link Products}, and cost at most the pairs of states.
 * Whatever forgets an operation needs {@link Subsets}, and can be exponential. Renaming one to one
 * copies the operations and nothing else.
 */
public final class Algebra {
  /** For {@link #on}: the variable is projected away. */
  public static final int DROPPED = -1;

  private final Alphabet alphabet;
  private final Budget budget;
  private final int end;
  private final Products products;
  private final Subsets subsets;

  public Algebra(Alphabet alphabet, Budget budget) {
    this.alphabet = alphabet;
    this.budget = budget;
    this.end = alphabet.end();
    products = new Products(end, budget);
    subsets = new Subsets(end, budget);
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
    return AutomatonBuilder.empty(end, markers, budget);
  }

  /**
   * Every text, with {@code first} at its start, {@code last} at its end, and no other operation.
   */
  public EvsetAutomaton anyText(long first, long last) {
    int atStart = 0;
    int later = 1;
    return build(
        first | last,
        new int[] {atStart},
        (state, builder) -> {
          long due = state[0] == atStart ? first : 0;
          builder.move(due, letter -> letter == end ? acceptIf(last == 0) : builder.state(later));
          if (last != 0) {
            builder.move(due | last, letter -> acceptIf(letter == end));
          }
        });
  }

  /** Natural join. */
  public EvsetAutomaton join(EvsetAutomaton a, EvsetAutomaton b) {
    return products.join(a, b);
  }

  /** Whether the join has a row. It stops at the first, and builds nothing. */
  public boolean intersect(EvsetAutomaton a, EvsetAutomaton b) {
    return products.intersect(a, b);
  }

  /** Union. A variable that only one side has is null in the other's rows. */
  public EvsetAutomaton union(EvsetAutomaton a, EvsetAutomaton b) {
    return products.union(a, b);
  }

  /** The rows of {@code a} that join with no row of {@code b}, whose variables must all be a's. */
  public EvsetAutomaton minus(EvsetAutomaton a, EvsetAutomaton b) {
    return products.minus(a, b);
  }

  /** Projection on some operations. */
  public EvsetAutomaton project(EvsetAutomaton a, long kept) {
    return (a.markers() & ~kept) == 0
        ? a
        : subsets.relabel(a, a.markers() & kept, operation -> operation & kept);
  }

  /**
   * Renaming. Operation number i becomes the set {@code images[i]}: an empty set projects it away,
   * and a larger one copies it. Operations with the same image have to coincide.
   */
  public EvsetAutomaton rename(EvsetAutomaton a, long... images) {
    long schema = 0;
    boolean oneToOne = true;
    for (long rest = a.markers(); rest != 0; rest ^= Long.lowestOneBit(rest)) {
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
          // An image that is both done and not done comes of two operations that do not coincide.
          return (present & absent) == 0 ? present : Subsets.IMPOSSIBLE;
        };
    return oneToOne ? a.renamed(schema, rename) : subsets.relabel(a, schema, rename);
  }

  /** Renames variable i to {@code variables[i]}, or projects it away if that is negative. */
  public EvsetAutomaton on(EvsetAutomaton a, int... variables) {
    long[] images = new long[2 * variables.length];
    for (int v = 0; v < variables.length; v++) {
      if (variables[v] >= 0) {
        images[2 * v] = Markers.open(Budget.requireVariable(variables[v]));
        images[2 * v + 1] = Markers.close(variables[v]);
      }
    }
    return rename(a, images);
  }

  /** Runs {@code a} on the text of a further variable's span, as if that were the whole text. */
  public EvsetAutomaton within(EvsetAutomaton a, int variable) {
    long schema = a.markers() | Markers.both(Budget.requireVariable(variable));
    int before = -2;
    int after = -3;
    // Inside the span, a state is two of a's: one for if the span goes on, and one for if it ends
    // here. They differ after the first half of a pair, which an end would leave as a lone
    // surrogate.
    // Outside, both are `before` or both are `after`, which no state of a is, nor DEAD.
    return a.isEmpty()
        ? empty(schema)
        : build(
            schema,
            new int[] {before, before},
            (state, builder) -> {
              boolean isBefore = state[0] == before;
              boolean isAfter = state[0] == after;
              if (isBefore || isAfter) {
                builder.move(0, letter -> letter == end ? acceptIf(isAfter) : builder.state(state));
              }
              if (isAfter) {
                return;
              }
              long opening = isBefore ? Markers.open(variable) : 0;
              int goingOn = isBefore ? START : state[0];
              int ending = isBefore ? START : state[1];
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
              int from = state[0];
              boolean inPair = state[1] == 1;
              for (int i = 0; i < a.degree(from); i++) {
                int reader = a.reader(from, i);
                if (!inPair || (a.operation(from, i) & aligned) == 0) {
                  builder.move(
                      a.operation(from, i),
                      letter -> {
                        // A trail letter comes after every lead letter, and nowhere else.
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
    return subsets.values(a, variable);
  }

  /** The one text with these letters. A state is how many have been read. */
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
    return project(products.differingPairs(project(a, key | others), key), 0);
  }
}
