package dev.aqlc.engine.match;

import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.Condition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ways on from a node of an {@link Nfa} over one letter, in Java's order. They are worked out
 * when they are first needed.
 *
 * <p>Inside the loop of {@code (a*)\b}, before an "a":
 *
 * <pre>
 * first    read it, and be inside the loop again
 * second   close the group and accept, if \b holds here
 * </pre>
 *
 * <p>A way is left out if an earlier one reaches the same node under no more conditions: it could
 * succeed only where that one does.
 */
final class Options {
  /** One way on. It accepts if it has no target. */
  static final class Option {
    final Assertions.Test[] tests;
    final long markers;

    /**
     * For each letter, the first option of the node that it leads to; null where that is not known
     * yet.
     */
    final @Nullable Option[] target;

    final int node;

    /** Whether it only reads, and leads back to its own node. */
    final boolean stays;

    /** The next in order, if this fails. */
    final @Nullable Option other;

    Option(
        Assertions.Test[] tests,
        long markers,
        @Nullable Option[] target,
        int node,
        boolean stays,
        @Nullable Option other) {
      this.stays = stays;
      this.tests = tests;
      this.markers = markers;
      this.target = target;
      this.node = node;
      this.other = other;
    }
  }

  private static final Assertions.Test[] NO_TESTS = {};
  private static final Option[] NO_TARGET = {};

  /** The letter leads nowhere. */
  static final Option NONE = new Option(NO_TESTS, 0, NO_TARGET, -1, false, null);

  /** Working the options out would take too long, or too much memory. */
  static final Option TOO_MANY = new Option(NO_TESTS, 0, NO_TARGET, -1, false, null);

  private static final int MAX_PATHS = 4000;

  /** In references. */
  private static final long MAX_FOOTPRINT = 1 << 20;

  private record Path(int node, long markers, Set<Condition> conditions) {}

  private final Nfa nfa;
  private final Assertions assertions;
  private final @Nullable Option[][] rows;
  private long footprint;

  Options(Nfa nfa, Assertions assertions) {
    rows = new Option[nfa.size()][];
    Arrays.fill(rows, NO_TARGET);
    this.nfa = nfa;
    this.assertions = assertions;
  }

  /** It has a place for the end letter and for an unknown one too. */
  @Nullable Option[] row(int node) {
    if (rows[node].length == 0) {
      footprint += assertions.alphabet.end();
      rows[node] = new Option[assertions.alphabet.end() + 2];
    }
    return rows[node];
  }

  /** The first option of a node over a letter. */
  Option first(int node, int letter) {
    @Nullable Option[] row = row(node);
    Option known = row[letter];
    if (known == null) {
      known = footprint > MAX_FOOTPRINT ? TOO_MANY : chain(node, letter);
      row[letter] = known;
    }
    return known;
  }

  private Option chain(int from, int letter) {
    List<Path> ends = new ArrayList<>();
    Map<Integer, List<Set<Condition>>> reached = new HashMap<>();
    Deque<Path> stack = new ArrayDeque<>(List.of(new Path(from, 0, Set.of())));
    for (int paths = 0; !stack.isEmpty(); paths++) {
      Path path = stack.pop();
      Nfa.Node node = nfa.node(path.node);
      List<Set<Condition>> earlier = reached.computeIfAbsent(path.node, key -> new ArrayList<>());
      paths += earlier.size();
      if (paths > MAX_PATHS) {
        return TOO_MANY;
      }
      if (earlier.stream().anyMatch(path.conditions::containsAll)) {
        continue;
      }
      earlier.add(path.conditions);
      if (node.kind == Nfa.Kind.ACCEPT || (node.kind == Nfa.Kind.READ && node.reads(letter))) {
        ends.add(path);
      }
      if (node.kind == Nfa.Kind.ACCEPT && path.conditions.isEmpty()) {
        break;
      }
      Set<Condition> conditions =
          node.kind == Nfa.Kind.ASSERT
              ? with(node.condition(), path.conditions, letter)
              : path.conditions;
      for (int i = node.degree() - 1;
          conditions != null && node.kind != Nfa.Kind.READ && i >= 0;
          i--) {
        stack.push(new Path(node.next(i), path.markers | node.marker, conditions));
      }
    }
    Option first = null;
    for (int i = ends.size() - 1; i >= 0; i--) {
      Path end = ends.get(i);
      int node =
          end.node == Nfa.ACCEPT
              ? -1
              : nfa.node(end.node).after(assertions.alphabet.isLead(letter));
      first =
          new Option(
              end.conditions.stream().map(assertions::test).toArray(Assertions.Test[]::new),
              end.markers,
              node < 0 ? NO_TARGET : row(node),
              node,
              node == from && end.markers == 0 && end.conditions.isEmpty(),
              first);
      footprint += 12;
    }
    return first == null ? NONE : first;
  }

  /** The conditions with one more, or null if the letter rules that out. */
  private @Nullable Set<Condition> with(Condition condition, Set<Condition> others, int letter) {
    if (condition == Condition.Edge.END) {
      return letter == assertions.alphabet.end() ? others : null;
    }
    Set<Condition> all = Collections.newSetFromMap(new IdentityHashMap<>());
    all.addAll(others);
    all.add(condition);
    return all;
  }
}
