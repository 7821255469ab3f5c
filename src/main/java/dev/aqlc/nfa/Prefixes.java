package dev.aqlc.nfa;

import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a long alternation into a trie, so that a list of words costs one thread and not thousands.
 *
 * <p>{@code ab|cd|ae|.f|ag} becomes {@code a(?:b|e)|cd|.f|ag}. The branch "ae" may pass "cd", since
 * no text matches both; "ag" may not pass ".f". A <em>run</em> is a stretch of branches whose heads
 * are equal or disjoint, and only within one are branches regrouped, so priorities are kept.
 */
final class Prefixes {
  static final int WORTHWHILE = 16;
  private static final int MAX_DEPTH = 40;

  private Prefixes() {}

  /** Branches with the same matches in the same order of priority. */
  static List<Regex> factor(Regex.Alternation alternation) {
    return factor(
        alternation.branches().stream().map(Shapes::sequence).toList(), 0, alternation.range());
  }

  /** Neighbours whose first characters are disjoint never compete, so they may be regrouped. */
  private static List<Regex> factor(List<List<Regex>> branches, int depth, SourceRange range) {
    List<Regex> result = new ArrayList<>();
    Map<CharSet, List<List<Regex>>> run = new LinkedHashMap<>();
    CharSet covered = CharSet.NONE;
    for (int i = 0; i < branches.size(); i++) {
      List<Regex> branch = branches.get(i);
      CharSet head =
          depth < Math.min(branch.size(), MAX_DEPTH)
                  && branch.get(depth) instanceof Regex.Chars chars
              ? chars.set()
              : null;
      if (head == null || (!run.containsKey(head) && covered.intersects(head))) {
        flush(run, depth, range, result);
        covered = CharSet.NONE;
      }
      if (head == null) {
        int first = i;
        while (i + 1 < branches.size() && assertAlike(branch, branches.get(i + 1), depth)) {
          i++;
        }
        result.add(merged(branches.subList(first, i + 1), depth, range));
      } else {
        covered = run.containsKey(head) ? covered : covered.union(head);
        run.computeIfAbsent(head, key -> new ArrayList<>()).add(branch);
      }
    }
    flush(run, depth, range, result);
    return result;
  }

  private static void flush(
      Map<CharSet, List<List<Regex>>> run, int depth, SourceRange range, List<Regex> result) {
    run.values().forEach(group -> result.add(merged(group, depth, range)));
    run.clear();
  }

  /** Branches that agree at a depth, with that part in front of them all. */
  private static Regex merged(List<List<Regex>> group, int depth, SourceRange range) {
    return group.size() == 1
        ? rest(group.get(0), depth, range)
        : new Regex.Concat(
            List.of(
                group.get(0).get(depth),
                new Regex.Alternation(factor(group, depth + 1, range), range)),
            range);
  }

  private static boolean assertAlike(List<Regex> first, List<Regex> second, int depth) {
    return depth < Math.min(MAX_DEPTH, Math.min(first.size(), second.size()))
        && first.get(depth) instanceof Regex.Assertion a
        && second.get(depth) instanceof Regex.Assertion b
        && a.condition().equals(b.condition());
  }

  private static Regex rest(List<Regex> branch, int depth, SourceRange range) {
    return new Regex.Concat(branch.subList(depth, branch.size()), range);
  }
}
