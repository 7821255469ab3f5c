package dev.aqlc.testing;

import static java.util.Objects.requireNonNullElseGet;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Queries over given views, each as AQL and on {@link Naive}. Nothing here is random. */
final class Queries {
  private Queries() {}

  /** A {@code select} from one view, called A, or from two, called A and B. */
  static Rule select(
      List<? extends Term<?>> items, List<RandomView> inputs, List<Term<Boolean>> filters) {
    RandomView first = inputs.get(0);
    RandomView last = inputs.get(inputs.size() - 1);
    boolean joins = inputs.size() == 2;
    String aql =
        IntStream.range(0, items.size())
                .mapToObj(c -> items.get(c).aql() + " as c" + c)
                .collect(joining(", ", "select ", " from " + first.name + " A"))
            + (joins ? ", " + last.name + " B" : "")
            + (filters.isEmpty() ? "" : " where ")
            + filters.stream().map(Term::aql).collect(joining(" and "));
    return new Rule(
        aql,
        text ->
            Bag.stream(first.rows(text))
                .flatMap(
                    a ->
                        joins
                            ? Bag.stream(last.rows(text)).map(b -> Naive.concat(a, b))
                            : Stream.of(a))
                .filter(
                    row -> filters.stream().allMatch(f -> Objects.equals(f.on(row, text), true)))
                .map(row -> items.stream().<Object>map(item -> item.on(row, text)).toList())
                .collect(Collectors.toCollection(Bag::new)),
        random ->
            joins
                ? Documents.mixed(random, first.example(random), last.example(random))
                : first.example(random));
  }

  static Rule all(RandomView view) {
    return new Rule("select * from " + view.name, view::rows, view::example);
  }

  static Rule union(List<Rule> operands) {
    return new Rule(
        operands.stream().map(Rule::aql).collect(joining(") union all (", "(", ")")),
        text ->
            operands.stream()
                .flatMap(operand -> Bag.stream(operand.rows().apply(text)))
                .collect(Collectors.toCollection(Bag::new)),
        random ->
            Documents.mixed(
                random,
                Documents.any(random, operands).guess().apply(random),
                Documents.any(random, operands).guess().apply(random)));
  }

  static Rule minus(Rule left, Rule right) {
    return new Rule(
        "(" + left.aql() + ") minus (" + right.aql() + ")",
        text -> {
          Set<List<Object>> removed = right.rows().apply(text);
          return Bag.of(Bag.stream(left.rows().apply(text)).filter(row -> !removed.contains(row)));
        },
        random -> Documents.mixed(random, left.guess().apply(random), right.guess().apply(random)));
  }

  /**
   * Consolidates on c0.
   *
   * @param priority 1 or -1 to rank by the last column, ascending or descending; 0 for no ranking
   */
  static Rule consolidate(RandomView input, String policy, int priority) {
    String ranking =
        " with priority from A.c"
            + (input.width - 1)
            + (priority < 0 ? " descending" : " ascending");
    return new Rule(
        "select A.* from "
            + input.name
            + " A consolidate on A.c0 using '"
            + policy
            + "'"
            + (priority == 0 ? "" : ranking),
        text -> {
          Set<List<Object>> rows = input.rows(text);
          Set<List<Object>> kept =
              requireNonNullElseGet(
                  NaiveOrder.consolidate(rows, policy),
                  () -> Naive.consolidate(rows, policy, priority));
          return policy.equals("ContainsButNotEqual")
              ? Bag.of(Bag.stream(rows).filter(kept::contains))
              : kept;
        },
        input::example);
  }
}
