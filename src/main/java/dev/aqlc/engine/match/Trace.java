package dev.aqlc.engine.match;

import static java.util.Objects.requireNonNull;

import dev.aqlc.nfa.Markers;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Span;
import dev.aqlc.regex.Regex;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shows how a formula can match a row, for explanations. It ignores priorities, and is meant for
 * short texts.
 */
public final class Trace {
  /**
   * A character class that read the unit at a position, or an assertion or capture that was passed
   * there.
   */
  public record Step(Regex node, int at) {}

  /** A node at a position, with the operations that were passed just where the row has them. */
  private record Place(int node, int at, long recorded) {}

  private Trace() {}

  /**
   * A path through the formula, within a span of the text, that binds its variables as in the row;
   * or null.
   */
  public static @Nullable List<Step> of(
      Formula formula, String text, Span window, List<@Nullable Span> row) {
    Assertions assertions = new Assertions(formula.regex());
    Nfa nfa = new Nfa(formula.regex(), assertions.alphabet);
    Subject subject = new Subject(text, window.begin(), window.end());
    long all =
        IntStream.range(0, row.size())
            .filter(v -> row.get(v) != null)
            .mapToLong(Markers::both)
            .sum();
    int latest =
        row.stream().filter(Objects::nonNull).mapToInt(Span::begin).min().orElse(window.end());
    Map<Place, Place> parents = new HashMap<>();
    Deque<Place> stack = new ArrayDeque<>();
    for (int start = window.begin(); start <= latest; start++) {
      stack.push(new Place(nfa.start(), start, 0));
      parents.put(stack.peek(), stack.peek());
    }
    while (!stack.isEmpty()) {
      Place place = stack.pop();
      Nfa.Node node = nfa.node(place.node());
      if (node.kind == Nfa.Kind.ACCEPT && place.recorded() == all) {
        return path(place, parents, nfa);
      }
      int letter = subject.letter(place.at(), assertions.alphabet);
      long recorded = place.recorded();
      boolean passes =
          node.kind != Nfa.Kind.ASSERT
              || assertions.test(node.condition()).holds(subject, place.at());
      if (node.kind == Nfa.Kind.MARK) {
        Span span = row.get(((Regex.Capture) node.origin).variable());
        int due = span == null ? -1 : Markers.opened(node.marker) != 0 ? span.begin() : span.end();
        passes = place.at() <= due;
        recorded |= place.at() == due ? node.marker : 0;
      }
      for (int i = node.degree() - 1; passes && i >= 0; i--) {
        Place next =
            node.kind != Nfa.Kind.READ
                ? new Place(node.next(i), place.at(), recorded)
                : node.reads(letter)
                    ? new Place(
                        node.after(assertions.alphabet.isLead(letter)), place.at() + 1, recorded)
                    : place;
        if (parents.putIfAbsent(next, place) == null) {
          stack.push(next);
        }
      }
    }
    return null;
  }

  private static List<Step> path(Place last, Map<Place, Place> parents, Nfa nfa) {
    List<Step> steps = new ArrayList<>();
    for (Place place = last; !place.equals(parents.get(place)); ) {
      place = requireNonNull(parents.get(place));
      if (nfa.node(place.node()).kind != Nfa.Kind.SPLIT) {
        steps.add(new Step(nfa.node(place.node()).origin, place.at()));
      }
    }
    Collections.reverse(steps);
    return steps;
  }
}
