package dev.aqlc.automata;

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
    for (List<Regex> branch : branches) {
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
        result.add(rest(branch, depth, range));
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
    for (List<List<Regex>> group : run.values()) {
      result.add(
          group.size() == 1
              ? rest(group.get(0), depth, range)
              : new Regex.Concat(
                  List.of(
                      group.get(0).get(depth),
                      new Regex.Alternation(factor(group, depth + 1, range), range)),
                  range));
    }
    run.clear();
  }

  private static Regex rest(List<Regex> branch, int depth, SourceRange range) {
    return new Regex.Concat(branch.subList(depth, branch.size()), range);
  }
}
