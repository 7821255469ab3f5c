package dev.aqlc.engine.match;

import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * A long alternation of patterns with counts, such as a list of secrets. One automaton for all can
 * have a state for each mixture of their counts. Once it has to drop its states, the rest is
 * matched branch by branch, each with a literal of its own to search for.
 *
 * <p>Right because Java's match starts at the first position where any branch matches, and is that
 * of the first such branch. Each branch keeps the next position where it matches, and only moves
 * forwards.
 */
final class Branches implements Matches {
  private static final int LEAST_BRANCHES = 6;
  private static final int LEAST_SIZE = 300;
  private static final int NOWHERE = Integer.MAX_VALUE;

  private final Formula formula;
  final LeftToRight whole;
  private List<LeftToRight> matchers = List.of();

  Branches(Formula formula) {
    this.formula = formula;
    whole = new LeftToRight(formula);
  }

  static Optional<Matches> of(Formula formula) {
    List<Regex> branches = branches(formula.regex());
    if (formula.matching() != Formula.Mode.LEFT_TO_RIGHT
        || branches.size() < LEAST_BRANCHES
        || Shapes.nullable(formula.regex())
        || branches.stream()
                .flatMap(branch -> branch.find(Regex.Repeat.class).stream())
                .filter(repeat -> repeat.min() > 2 || repeat.max() != Regex.UNBOUNDED)
                .mapToLong(Shapes::unrolledSize)
                .sum()
            < LEAST_SIZE
        || 4 * branches.stream().filter(branch -> Regions.of(branch).skipsNothing()).count()
            > branches.size()) {
      return Optional.empty();
    }
    return Optional.of(new Branches(formula));
  }

  private List<LeftToRight> matchers() {
    if (matchers.isEmpty()) {
      matchers =
          branches(formula.regex()).stream()
              .map(
                  branch ->
                      new LeftToRight(
                          new Formula(
                              branch,
                              formula.variables(),
                              formula.matching(),
                              formula.skipsPairs(),
                              formula.range())))
              .toList();
    }
    return matchers;
  }

  /** Each with the groups that lie around them all. */
  private static List<Regex> branches(Regex regex) {
    if (regex instanceof Regex.Capture group) {
      return branches(group.body()).stream()
          .map(branch -> group.mapChildren(body -> branch))
          .toList();
    }
    return regex instanceof Regex.Alternation
            || (regex instanceof Regex.Concat && regex.children().size() == 1)
        ? regex.children().stream().flatMap(child -> branches(child).stream()).toList()
        : List.of(regex);
  }

  /** Where one branch has got to. */
  private static final class Cursor {
    final LeftToRight matcher;
    final Subject subject;

    /** Its regions, as the spans of {@link Cells}. */
    final Deque<Long> regions = new ArrayDeque<>();

    boolean isOpen;
    int start = -1;

    Cursor(LeftToRight matcher, Subject subject) {
      this.matcher = matcher;
      this.subject = subject;
      matcher.regions.forEach(subject, (from, to) -> regions.add(Cells.span(from, to)));
    }

    void advance(int from) {
      while (start < from) {
        Long region = regions.peek();
        if (region == null) {
          start = NOWHERE;
        } else if (isOpen || Cells.end(region) < from) {
          start =
              Cells.end(region) < from
                  ? -1
                  : matcher.live.nextStart(Math.max(from, Cells.begin(region)));
          if (start < 0) {
            isOpen = false;
            regions.remove();
          }
        } else {
          matcher.live.open(subject, Cells.begin(region), Cells.end(region));
          isOpen = true;
        }
      }
    }
  }

  @Override
  public void find(Subject subject, Sink sink) {
    Progress progress = new Progress(subject, formula.skipsPairs());
    if (!whole.live.isThrashing) {
      whole.findUntilThrashing(subject, progress, sink);
    }
    if (!whole.live.isThrashing) {
      return;
    }
    List<Cursor> cursors =
        matchers().stream().map(matcher -> new Cursor(matcher, subject)).toList();
    while (true) {
      Cursor first = cursors.get(0);
      for (Cursor cursor : cursors) {
        cursor.advance(progress.at);
        first = cursor.start < first.start ? cursor : first;
      }
      if (first.start == NOWHERE) {
        return;
      }
      progress.at = first.start + 1;
      if (progress.tries(first.start)) {
        progress.matched(first.start, first.matcher.walk(subject, first.start));
        sink.accept(first.matcher.cells);
      }
    }
  }
}
