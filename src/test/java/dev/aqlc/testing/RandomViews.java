package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes random views as AQL, each with its meaning as a function on {@link Naive}. Columns are c0,
 * c1, and so on.
 */
public final class RandomViews {
  /** Which language to draw from. */
  public enum Dialect {
    CORE,
    REGULAR,
    SYSTEMT
  }

  /** A view whose first {@code spans} columns are spans. */
  public record View(String name, int spans, int width, Function<String, Set<List<Object>>> rows) {}

  /** AQL text with its meaning on a row of a document. */
  private record Term<T>(String aql, BiFunction<List<Object>, String, T> value) {}

  private final Random random;
  private final Dialect dialect;

  /** Short and often empty parts, so that cells touch and short documents have many rows. */
  private final boolean terse;

  private final List<String> statements = new ArrayList<>();

  public RandomViews(Random random, Dialect dialect) {
    this.random = random;
    this.dialect = dialect;
    this.terse = random.nextBoolean();
  }

  /** The statements so far. The last view made is the last of them. */
  public List<String> statements() {
    return statements;
  }

  public View output() {
    View view = view(1 + random.nextInt(2), random.nextInt(dialect == Dialect.CORE ? 2 : 3));
    return dialect == Dialect.SYSTEMT && random.nextInt(5) == 0 ? labelled(view) : view;
  }

  private View view(int width, int depth) {
    if (depth == 0) {
      return leaf(width);
    }
    return switch (random.nextInt(
        dialect == Dialect.CORE ? 3 : dialect == Dialect.REGULAR ? 4 : 9)) {
      case 0 -> combine(view(width, depth - 1), view(width, 0), "union all");
      case 1, 4, 5 ->
          select(
              width,
              List.of(view(1 + random.nextInt(2), depth - 1), view(1 + random.nextInt(2), 0)));
      case 2 -> select(width, List.of(view(2, depth - 1)));
      case 3 -> combine(view(width, 0), view(width, depth - 1), "minus");
      case 6 -> consolidated(view(width, depth - 1), 0);
      case 7 -> within(view(1, depth - 1), width);
      default -> pattern(width);
    };
  }

  private View leaf(int width) {
    Term<Set<List<Object>>> extraction = extraction(width, "D.text");
    return define(
        width,
        width,
        "extract " + extraction.aql() + " from Document D",
        text -> extraction.value().apply(List.of(), text));
  }

  private View within(View input, int width) {
    Term<Set<List<Object>>> extraction = extraction(width, "A.c0");
    return define(
        width,
        width,
        "extract " + extraction.aql() + " from " + input.name() + " A",
        text ->
            input.rows().apply(text).stream()
                .filter(row -> row.get(0) != null)
                .map(row -> (Span) row.get(0))
                .flatMap(
                    span ->
                        extraction.value().apply(List.of(), span.textIn(text)).stream()
                            .map(row -> Naive.shifted(row, span.begin())))
                .collect(Collectors.toSet()));
  }

  private Term<Set<List<Object>>> extraction(int width, String target) {
    int kind = random.nextInt(dialect == Dialect.CORE ? 1 : dialect == Dialect.REGULAR ? 2 : 5);
    if (kind == 4 && width == 1) {
      Term<Set<List<Object>>> dictionary = dictionary();
      return new Term<>(
          "dictionary " + dictionary.aql() + " on " + target + " as c0", dictionary.value());
    }
    List<String> parts = new ArrayList<>();
    for (int i = 0; i <= 2 * width; i++) {
      parts.add(i % 2 == 1 ? value() : context());
    }
    int[] groups = IntStream.rangeClosed(1, width).toArray();
    String returned =
        " return "
            + Arrays.stream(groups)
                .mapToObj(g -> "group " + g + " as c" + (g - 1))
                .collect(joining(" and "));
    if (kind == 0) {
      List<String> other =
          parts.stream().map(part -> random.nextBoolean() ? part : value()).toList();
      List<List<String>> branches = random.nextInt(5) == 0 ? List.of(parts, other) : List.of(parts);
      List<List<Pattern>> patterns =
          branches.stream()
              .map(branch -> branch.stream().map(RandomViews::compile).toList())
              .toList();
      String regex =
          branches.stream()
              .map(
                  branch ->
                      IntStream.range(0, branch.size())
                          .mapToObj(
                              i ->
                                  (i % 2 == 1 ? "(?<c" + i / 2 + ">" : "(?:") + branch.get(i) + ")")
                          .collect(joining()))
              .collect(joining("|"));
      return new Term<>(
          "all regex /" + regex + "/ on " + target,
          (row, text) ->
              patterns.stream()
                  .flatMap(branch -> Naive.allMatches(branch, text).stream())
                  .collect(Collectors.toSet()));
    }
    String regex =
        IntStream.range(0, parts.size())
            .mapToObj(
                i ->
                    i % 2 == 1
                        ? "(" + parts.get(i) + ")" + (random.nextInt(8) == 0 ? "?" : "")
                        : parts.get(i))
            .collect(joining());
    Pattern pattern = compile(regex);
    if (kind != 3) {
      return new Term<>(
          "regex /" + regex + "/ on " + target + returned,
          (row, text) -> Naive.leftToRight(pattern, groups, text));
    }
    int min = 1 + random.nextInt(2);
    int max = min + random.nextInt(3);
    return new Term<>(
        "regex /"
            + regex
            + "/ on between "
            + min
            + " and "
            + max
            + " tokens in "
            + target
            + returned,
        (row, text) -> Naive.onTokens(pattern, groups, min, max, text));
  }

  private Term<Set<List<Object>>> dictionary() {
    List<String> entries =
        Stream.generate(() -> pick("a", "b", "ab", "A", "aa", "a b", "b a", "a-b", "-", "b b"))
            .limit(1 + random.nextInt(3))
            .toList();
    boolean exact = random.nextBoolean();
    String name = "'T" + statements.size() + "'";
    statements.add(
        "create dictionary T"
            + statements.size()
            + (exact ? " with case exact" : "")
            + " as ('"
            + String.join("', '", entries)
            + "');");
    return new Term<>(name, (row, text) -> Naive.dictionary(entries, exact, text));
  }

  private static Pattern compile(String regex) {
    return Pattern.compile(regex, Pattern.DOTALL);
  }

  private String value() {
    if (terse) {
      return pick("a?", "a*", "a*", "b|a?", "[ab]?", "[ab]*", "", "a|b", "a+", "|a", "b*");
    }
    return random.nextInt(4) == 0
        ? atom() + pick("", "|") + atom()
        : pick(
            "a+",
            "[ab]+",
            "a|b",
            "[ab]",
            "a*",
            "a?",
            "b+",
            "a|aa",
            "a+?",
            "[ab]{1,2}",
            "a|b b",
            "[^-]+",
            "ab?");
  }

  private String context() {
    int kind = random.nextInt(dialect == Dialect.CORE ? 10 : 12);
    if (terse && kind < 10) {
      return pick("", "", "-", "-", " ", "a*-", "-a*", "[ab]* ", " [ab]*", "-?");
    }
    return kind < 2
        ? ""
        : kind < 7
            ? pick("-", "-", " ", "- ", " -")
            : kind < 9
                ? atom() + pick("", "-", " ")
                : pick(
                    "\\b",
                    "\\b",
                    "(?<!a)",
                    "(?![ab])",
                    "(?=-)",
                    "(?<=-)",
                    "^",
                    "$",
                    "(?!a-)",
                    "(?<![ab])",
                    "-(?!b)",
                    "\\B");
  }

  private String atom() {
    return pick("a", "b", "-", " ", "[ab]", "[^a]", ".", "(?:ab)", "(?:a|-)")
        + pick("", "", "", "*", "+", "?", "*?", "{2}");
  }

  private View combine(View left, View right, String operator) {
    return define(
        left.spans(),
        left.width(),
        "(select * from " + left.name() + ") " + operator + " (select * from " + right.name() + ")",
        text -> {
          Set<List<Object>> rows = new HashSet<>(left.rows().apply(text));
          if (operator.equals("minus")) {
            rows.removeAll(right.rows().apply(text));
          } else {
            rows.addAll(right.rows().apply(text));
          }
          return rows;
        });
  }

  private View select(int width, List<View> inputs) {
    List<List<Term<Span>>> columns = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      String alias = i == 0 ? "A.c" : "B.c";
      int offset = i == 0 ? 0 : inputs.get(0).width();
      columns.add(
          IntStream.range(0, inputs.get(i).spans())
              .mapToObj(c -> new Term<Span>(alias + c, (row, text) -> (Span) row.get(offset + c)))
              .toList());
    }
    List<Term<Span>> all = columns.stream().flatMap(List::stream).toList();
    List<Term<Boolean>> filters = new ArrayList<>();
    if (inputs.size() == 2) {
      filters.add(relation(pick(columns.get(0)), pick(columns.get(1))));
    }
    if (random.nextInt(inputs.size() == 2 ? 4 : 2) == 0) {
      filters.add(predicate(all, 1));
    }
    List<Term<Span>> items = Stream.generate(() -> scalar(all)).limit(width).toList();
    String aql =
        "select "
            + IntStream.range(0, width)
                .mapToObj(c -> items.get(c).aql() + " as c" + c)
                .collect(joining(", "))
            + " from "
            + inputs.get(0).name()
            + " A"
            + (inputs.size() == 2 ? ", " + inputs.get(1).name() + " B" : "")
            + (filters.isEmpty()
                ? ""
                : " where " + filters.stream().map(Term::aql).collect(joining(" and ")));
    return define(
        width,
        width,
        aql,
        text -> {
          Set<List<Object>> right =
              inputs.size() == 2 ? inputs.get(1).rows().apply(text) : Set.of(List.of());
          return inputs.get(0).rows().apply(text).stream()
              .flatMap(a -> right.stream().map(b -> Naive.concat(a, b)))
              .filter(
                  row ->
                      filters.stream()
                          .allMatch(
                              filter -> Objects.equals(filter.value().apply(row, text), true)))
              .map(
                  row -> items.stream().<Object>map(item -> item.value().apply(row, text)).toList())
              .collect(Collectors.toSet());
        });
  }

  private Term<Span> scalar(List<Term<Span>> columns) {
    Term<Span> a = pick(columns);
    Term<Span> b = pick(columns);
    boolean left = random.nextBoolean();
    boolean inTokens = random.nextBoolean();
    int n = random.nextInt(3);
    return switch (dialect == Dialect.SYSTEMT ? random.nextInt(9) : 3) {
      case 0 ->
          strict(
              "CombineSpans('IgnoreOrder', " + a.aql() + ", " + b.aql() + ")",
              a,
              b,
              (x, y, text) -> new Span(Math.min(x.begin(), y.begin()), Math.max(x.end(), y.end())));
      case 1 ->
          strict(
              "SpanBetween(" + (left ? "'IgnoreOrder', " : "") + a.aql() + ", " + b.aql() + ")",
              a,
              b,
              (x, y, text) ->
                  left && y.end() < x.begin()
                      ? new Span(y.end(), x.begin())
                      : new Span(x.end(), Math.max(x.end(), y.begin())));
      case 2 ->
          strict(
              (left ? "Left" : "Right")
                  + "Context"
                  + (inTokens ? "Tok(" : "(")
                  + a.aql()
                  + ", "
                  + n
                  + ")",
              a,
              a,
              (x, y, text) -> Naive.context(x, left, inTokens, n, text));
      default -> a;
    };
  }

  private Term<Boolean> relation(Term<Span> first, Term<Span> second) {
    boolean swap = random.nextBoolean();
    Term<Span> a = swap ? second : first;
    Term<Span> b = swap ? first : second;
    String both = "(" + a.aql() + ", " + b.aql();
    int min = random.nextInt(4) / 3;
    int back = random.nextInt(4) == 0 ? 2 : 0;
    int max = min + random.nextInt(3);
    return switch (dialect == Dialect.SYSTEMT ? random.nextInt(6) : 0) {
      case 0 -> strict("Equals" + both + ")", a, b, (x, y, text) -> x.equals(y));
      case 1 -> strict("Contains" + both + ")", a, b, (x, y, text) -> Naive.covers(x, y));
      case 2 ->
          strict(
              "Overlaps" + both + ")",
              a,
              b,
              (x, y, text) ->
                  x.equals(y)
                      || (x.begin() >= y.begin() && x.begin() < y.end())
                      || (y.begin() >= x.begin() && y.begin() < x.end()));
      case 3 ->
          strict(
              "Follows" + both + ", " + (min - back) + ", " + (max - back) + ")",
              a,
              b,
              (x, y, text) ->
                  y.begin() - x.end() >= min - back && y.begin() - x.end() <= max - back);
      default ->
          strict(
              "FollowsTok" + both + ", " + min + ", " + max + ")",
              a,
              b,
              (x, y, text) -> Naive.followsTok(x, y, min, max, text));
    };
  }

  private Term<Boolean> predicate(List<Term<Span>> columns, int depth) {
    Term<Span> a = scalar(columns);
    Term<Span> b = scalar(columns);
    String regex = value() + context();
    Pattern pattern = compile(regex);
    int kind = random.nextInt(dialect != Dialect.SYSTEMT ? 1 : depth == 0 ? 8 : 12);
    Term<Set<List<Object>>> dictionary = kind == 4 || kind == 5 ? dictionary() : null;
    return switch (kind) {
      case 0 ->
          strict(
              "Equals(GetText(" + a.aql() + "), GetText(" + b.aql() + "))",
              a,
              b,
              (x, y, text) -> x.textIn(text).equals(y.textIn(text)));
      case 1 ->
          strict(
              "Equals(GetString(" + a.aql() + "), 'a')",
              a,
              a,
              (x, y, text) -> x.textIn(text).equals("a"));
      case 2 ->
          strict(
              "MatchesRegex(/" + regex + "/, " + a.aql() + ")",
              a,
              a,
              (x, y, text) -> pattern.matcher(x.textIn(text)).matches());
      case 3 ->
          strict(
              "ContainsRegex(/" + regex + "/, " + a.aql() + ")",
              a,
              a,
              (x, y, text) -> pattern.matcher(x.textIn(text)).find());
      case 4 ->
          strict(
              pick("ContainsDict(", "ContainsDicts(") + dictionary.aql() + ", " + a.aql() + ")",
              a,
              a,
              (x, y, text) -> !dictionary.value().apply(null, x.textIn(text)).isEmpty());
      case 5 ->
          strict(
              "MatchesDict(" + dictionary.aql() + ", " + a.aql() + ")",
              a,
              a,
              (x, y, text) ->
                  dictionary
                      .value()
                      .apply(null, x.textIn(text).strip())
                      .contains(List.of(new Span(0, x.textIn(text).strip().length()))));
      case 6 ->
          random.nextBoolean()
              ? new Term<>(
                  "IsNull(" + a.aql() + ")", (row, text) -> a.value().apply(row, text) == null)
              : new Term<>(
                  "NotNull(" + a.aql() + ")", (row, text) -> a.value().apply(row, text) != null);
      case 7 -> relation(a, b);
      default -> logic(kind, predicate(columns, depth - 1), predicate(columns, depth - 1));
    };
  }

  private static Term<Boolean> logic(int kind, Term<Boolean> p, Term<Boolean> q) {
    if (kind < 10) {
      return new Term<>(
          "Not(" + p.aql() + ")",
          (row, text) ->
              Optional.ofNullable(p.value().apply(row, text)).map(value -> !value).orElse(null));
    }
    Boolean decisive = kind == 10;
    return new Term<>(
        (decisive ? "Or(" : "And(") + p.aql() + ", " + q.aql() + ")",
        (row, text) -> {
          List<Boolean> values =
              Arrays.asList(p.value().apply(row, text), q.value().apply(row, text));
          return values.contains(decisive)
              ? decisive
              : values.contains(null) ? null : (Boolean) !decisive;
        });
  }

  private interface OnSpans<T> {
    T apply(Span first, Span second, String text);
  }

  /** A function that is null if an argument is. */
  private static <T> Term<T> strict(String aql, Term<Span> a, Term<Span> b, OnSpans<T> function) {
    return new Term<>(
        aql,
        (row, text) -> {
          Span x = a.value().apply(row, text);
          Span y = b.value().apply(row, text);
          return x == null || y == null ? null : function.apply(x, y, text);
        });
  }

  private View consolidated(View input, int priority) {
    String policy =
        priority != 0
            ? "LeftToRight"
            : pick(
                "ContainedWithin",
                "NotContainedWithin",
                "ContainsButNotEqual",
                "ExactMatch",
                "LeftToRight");
    String ranking =
        priority == 0
            ? ""
            : " with priority from A.c"
                + (input.width() - 1)
                + (priority < 0 ? " descending" : " ascending");
    return define(
        input.spans(),
        input.width(),
        "select A.* from "
            + input.name()
            + " A consolidate on A.c0 using '"
            + policy
            + "'"
            + ranking,
        text -> Naive.consolidate(input.rows().apply(text), policy, priority));
  }

  /** Adds a column that copies a text, or one with a constant for each branch of a union. */
  private View labelled(View view) {
    int width = view.width();
    if (random.nextInt(3) == 0) {
      return define(
          1,
          2,
          "select A.c0, GetText(A.c" + (width - 1) + ") as c1 from " + view.name() + " A",
          text ->
              view.rows().apply(text).stream()
                  .map(
                      row ->
                          Arrays.asList(
                              row.get(0),
                              row.get(width - 1) instanceof Span span
                                  ? (Object) span.textIn(text)
                                  : null))
                  .collect(Collectors.toSet()));
    }
    BiFunction<View, Integer, View> label =
        (input, n) ->
            define(
                width,
                width + 1,
                "select A.*, " + n + " as c" + width + " from " + input.name() + " A",
                text ->
                    input.rows().apply(text).stream()
                        .map(row -> Naive.concat(row, List.of(n)))
                        .collect(Collectors.toSet()));
    View union =
        combine(label.apply(view, 1), label.apply(leaf(width), 1 + random.nextInt(2)), "union all");
    return random.nextBoolean() ? union : consolidated(union, random.nextInt(3) - 1);
  }

  /**
   * {@code (<A.c0>) gap B}, where B is a string, a regex or a column, and may repeat or be skipped.
   */
  private View pattern(int width) {
    View head = leaf(1);
    View tail = leaf(1);
    int max = random.nextInt(3);
    int turns = 1 + random.nextInt(2);
    boolean optional = random.nextBoolean();
    Term<Set<List<Object>>> atom =
        pick(
            List.of(
                new Term<Set<List<Object>>>("<B.c0>", (row, text) -> tail.rows().apply(text)),
                new Term<Set<List<Object>>>(
                    "'b'", (row, text) -> Naive.dictionary(List.of("b"), false, text)),
                new Term<Set<List<Object>>>(
                    "/a+|-/",
                    (row, text) -> Naive.onTokens(compile("a+|-"), new int[] {0}, 1, 1, text))));
    String aql =
        "extract pattern (<A.c0>) "
            + (max > 0 ? "<Token>{0," + max + "} " : "")
            + atom.aql()
            + "{"
            + (optional ? 0 : 1)
            + ","
            + turns
            + "} return group 1 as c0"
            + (width == 2 ? " and group 0 as c1" : "")
            + " from "
            + head.name()
            + " A, "
            + tail.name()
            + " B";
    return define(
        width,
        width,
        aql,
        text -> {
          Set<List<Object>> rows = new HashSet<>();
          Set<List<Object>> chains =
              head.rows().apply(text).stream()
                  .map(row -> Naive.concat(row, row))
                  .collect(Collectors.toSet());
          for (List<Object> chain : optional ? chains : Set.<List<Object>>of()) {
            rows.add(chain.subList(0, width));
            if (chain.get(0) instanceof Span a) {
              Naive.tokens(text.substring(a.end())).stream()
                  .limit(max)
                  .forEach(
                      token ->
                          rows.add(
                              List.<Object>of(a, new Span(a.begin(), a.end() + token.end()))
                                  .subList(0, width)));
            }
          }
          for (int turn = 0; turn < turns; turn++) {
            chains = extend(chains, atom.value().apply(null, text), turn == 0 ? max : 0, text);
            chains.forEach(chain -> rows.add(chain.subList(0, width)));
          }
          return rows;
        });
  }

  /** Lengthens the second span of each chain by a span that follows it. */
  private static Set<List<Object>> extend(
      Set<List<Object>> chains, Set<List<Object>> spans, int gap, String text) {
    return chains.stream()
        .flatMap(
            chain ->
                spans.stream()
                    .flatMap(
                        next ->
                            chain.get(1) instanceof Span a
                                    && next.get(0) instanceof Span b
                                    && Naive.followsTok(a, b, 0, gap, text)
                                ? Stream.of(List.of(chain.get(0), new Span(a.begin(), b.end())))
                                : Stream.of()))
        .collect(Collectors.toSet());
  }

  private View define(int spans, int width, String body, Function<String, Set<List<Object>>> rows) {
    String name = "V" + statements.size();
    statements.add("create view " + name + " as " + body + ";");
    return new View(name, spans, width, rows);
  }

  private String pick(String... options) {
    return pick(List.of(options));
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
