package dev.aqlc.testing;

import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * AQL's operators by their definitions, on {@code java.util.regex} and nested loops. It shares no
 * code with the product but {@link Span}.
 */
public final class Naive {
  private Naive() {}

  public static Set<List<Object>> leftToRight(Pattern pattern, int[] groups, String text) {
    Set<List<Object>> rows = new Bag();
    for (Matcher matcher = pattern.matcher(text); matcher.find(); ) {
      rows.add(groups(matcher, groups));
    }
    return rows;
  }

  private static List<Object> groups(Matcher matcher, int[] groups) {
    return Arrays.stream(groups)
        .<Object>mapToObj(
            g -> matcher.start(g) < 0 ? null : new Span(matcher.start(g), matcher.end(g)))
        .toList();
  }

  /**
   * Every way to cut a piece of the text into parts that the patterns match in turn. Odd-numbered
   * parts are returned.
   */
  static Set<List<Object>> allMatches(List<Pattern> parts, String text) {
    Set<List<Object>> rows = new HashSet<>();
    for (int start = 0; start <= text.length(); start++) {
      cut(parts, 0, text, start, List.of(), rows);
    }
    return rows;
  }

  private static void cut(
      List<Pattern> parts,
      int part,
      String text,
      int at,
      List<Object> row,
      Set<List<Object>> rows) {
    if (at > 0 && at < text.length() && Character.isLowSurrogate(text.charAt(at))) {
      return;
    }
    if (part == parts.size()) {
      rows.add(row);
      return;
    }
    Matcher matcher =
        parts.get(part).matcher(text).useTransparentBounds(true).useAnchoringBounds(false);
    for (int end = at; end <= text.length(); end++) {
      if (matcher.region(at, end).matches()) {
        cut(
            parts,
            part + 1,
            text,
            end,
            part % 2 == 1 ? concat(row, List.of(new Span(at, end))) : row,
            rows);
      }
    }
  }

  static List<Span> tokens(String text) {
    List<Span> tokens = new ArrayList<>();
    for (int i = 0; i < text.length(); i++) {
      int begin = i;
      while (Character.isLetterOrDigit(text.charAt(i))
          && i + 1 < text.length()
          && Character.isLetterOrDigit(text.charAt(i + 1))) {
        i++;
      }
      if (!Character.isWhitespace(text.charAt(i))) {
        tokens.add(new Span(begin, i + 1));
      }
    }
    return tokens;
  }

  static Set<List<Object>> onTokens(Pattern pattern, int[] groups, int min, int max, String text) {
    Set<List<Object>> rows = new Bag();
    List<Span> tokens = tokens(text);
    for (int first = 0; first < tokens.size(); first++) {
      List<Span> window = tokens.subList(first, Math.min(tokens.size(), first + max));
      while (window.size() >= min) {
        int begin = window.get(0).begin();
        Matcher matcher =
            pattern.matcher(text.substring(begin, window.get(window.size() - 1).end()));
        if (!matcher.lookingAt()) {
          break;
        }
        window = window.stream().filter(token -> token.end() <= begin + matcher.end()).toList();
        if (window.size() >= min && window.get(window.size() - 1).end() == begin + matcher.end()) {
          rows.add(shifted(groups(matcher, groups), begin));
          break;
        }
      }
    }
    return rows;
  }

  static Set<List<Object>> dictionary(List<String> entries, boolean exact, String text) {
    Function<String, List<String>> words =
        s ->
            tokens(s).stream()
                .map(t -> exact ? t.textIn(s) : t.textIn(s).toLowerCase(Locale.ROOT))
                .toList();
    Set<List<Object>> rows = new HashSet<>();
    for (Span first : tokens(text)) {
      for (Span last : tokens(text)) {
        if (first.begin() <= last.begin()
            && entries.stream()
                .map(words)
                .anyMatch(words.apply(text.substring(first.begin(), last.end()))::equals)) {
          rows.add(List.of(new Span(first.begin(), last.end())));
        }
      }
    }
    return rows;
  }

  static Span context(Span span, boolean left, boolean inTokens, int n, String text) {
    if (!inTokens || n == 0) {
      return left
          ? new Span(Math.max(0, span.begin() - n), span.begin())
          : new Span(span.end(), Math.min(text.length(), span.end() + n));
    }
    List<Span> tokens = tokens(left ? text.substring(0, span.begin()) : text.substring(span.end()));
    if (left) {
      return new Span(
          tokens.isEmpty() ? span.begin() : tokens.get(Math.max(0, tokens.size() - n)).begin(),
          span.begin());
    }
    return new Span(
        span.end(), tokens.size() < n ? text.length() : span.end() + tokens.get(n - 1).end());
  }

  static boolean followsTok(Span a, Span b, int min, int max, String text) {
    int distance = a.end() > b.begin() ? -1 : tokens(text.substring(a.end(), b.begin())).size();
    return distance >= min && distance <= max;
  }

  /** Consolidates on column 0. The priority, if any, is the last column. */
  static Set<List<Object>> consolidate(Set<List<Object>> rows, String policy, int priority) {
    Comparator<Object> cells =
        Comparator.nullsFirst(
            Comparator.comparing(
                cell ->
                    cell instanceof Span s
                        ? String.format("%09d%09d", s.begin(), s.end())
                        : cell.toString()));
    Comparator<List<Object>> ties = (a, b) -> Arrays.compare(a.toArray(), b.toArray(), cells);
    if (policy.equals("LeftToRight")) {
      Set<List<Object>> kept = new HashSet<>();
      rows.stream().filter(row -> row.get(0) == null).min(ties).ifPresent(kept::add);
      Span last = new Span(-1, -1);
      for (List<Object> row :
          rows.stream()
              .filter(r -> r.get(0) != null)
              .sorted(
                  Comparator.<List<Object>>comparingInt(r -> ((Span) r.get(0)).begin())
                      .thenComparingInt(
                          r -> priority == 0 ? 0 : priority * (Integer) r.get(r.size() - 1))
                      .thenComparingInt(r -> -((Span) r.get(0)).end())
                      .thenComparing(ties))
              .toList()) {
        Span span = (Span) row.get(0);
        if (span.begin() > last.begin() && span.begin() >= last.end()) {
          kept.add(row);
          last = span;
        }
      }
      return kept;
    }
    return rows.stream()
        .filter(
            row ->
                rows.stream()
                    .noneMatch(
                        other -> {
                          if (Objects.equals(row.get(0), other.get(0))) {
                            return !policy.equals("ContainsButNotEqual")
                                && ties.compare(other, row) < 0;
                          }
                          return row.get(0) instanceof Span mine
                              && other.get(0) instanceof Span theirs
                              && !policy.equals("ExactMatch")
                              && (policy.startsWith("Not")
                                  ? covers(mine, theirs)
                                  : covers(theirs, mine));
                        }))
        .collect(Collectors.toSet());
  }

  static boolean covers(Span outer, Span inner) {
    return outer.begin() <= inner.begin() && inner.end() <= outer.end();
  }

  static boolean overlaps(Span x, Span y) {
    return x.equals(y)
        || (x.begin() >= y.begin() && x.begin() < y.end())
        || (y.begin() >= x.begin() && y.begin() < x.end());
  }

  static List<Object> shifted(List<Object> row, int by) {
    return row.stream()
        .map(cell -> cell instanceof Span s ? new Span(s.begin() + by, s.end() + by) : cell)
        .toList();
  }

  static List<Object> concat(List<Object> a, List<Object> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }
}
