package dev.aqlc.testing;

import dev.aqlc.plan.Span;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * {@code extract pattern (<A.c0>) gap atom{m,n}}, where the atom is a column, a string or a regex.
 * A chain is a row of two spans: the head, and all that has been matched so far.
 */
final class RandomSequences {
  private RandomSequences() {}

  static Rule pattern(Draft draft, int width) {
    RandomView head = RandomViews.view(draft, 1, 0);
    RandomView tail = RandomViews.view(draft, 1, 0);
    int gap = draft.choices.below(3);
    int least = draft.choices.below(3);
    int most = least == 2 ? draft.choices.between(2, 4) : draft.choices.between(1, 2);
    Rule atom = draft.choices.pick(atoms(tail));
    String pattern =
        "(<A.c0>) "
            + (gap > 0 ? "<Token>{0," + gap + "} " : "")
            + atom.aql()
            + "{"
            + least
            + ","
            + most
            + "}";
    String returned = " return group 1 as c0" + (width == 2 ? " and group 0 as c1" : "");
    return new Rule(
        "extract pattern " + pattern + returned + " from " + head.name + " A, " + tail.name + " B",
        text -> {
          Set<List<Object>> chains =
              Bag.of(Bag.stream(head.rows(text)).map(row -> Naive.concat(row, row)));
          Set<List<Object>> atoms = atom.rows().apply(text);
          Set<List<Object>> longer = repeated(chains, atoms, least, most, gap, text);
          return Bag.of(
              Stream.concat(
                      least == 0 ? Bag.stream(withoutAtom(chains, gap, text)) : Stream.of(),
                      Bag.stream(longer))
                  .map(chain -> chain.subList(0, width)));
        },
        random ->
            head.example(random)
                + Documents.any(random, List.of("", " "))
                + atom.guess().apply(random));
  }

  /** A range from two turns is two joins and a block that may be absent; any other is a block. */
  private static Set<List<Object>> repeated(
      Set<List<Object>> chains,
      Set<List<Object>> atoms,
      int least,
      int most,
      int gap,
      String text) {
    if (least < 2 || least == most) {
      return extended(chains, block(atoms, Math.max(1, least), most, text), gap, text);
    }
    Set<List<Object>> needed = extended(extended(chains, atoms, gap, text), atoms, 0, text);
    Set<List<Object>> further = extended(needed, block(atoms, 1, most - least, text), 0, text);
    return Bag.of(Stream.concat(Bag.stream(needed), Bag.stream(further)));
  }

  private static Set<List<Object>> block(
      Set<List<Object>> atoms, int least, int most, String text) {
    return most == 1 ? atoms : NaiveOrder.blocks(atoms, least, most, 0, true, text);
  }

  private static List<Rule> atoms(RandomView tail) {
    Pattern token = RandomRegexParts.compile("a+|-");
    return List.of(
        new Rule("'b'", text -> Naive.dictionary(List.of("b"), false, text), random -> "b"),
        new Rule(
            "/a+|-/",
            text -> Naive.onTokens(token, new int[] {0}, 1, 1, text),
            random -> RandomRegexParts.sample(random, "a+|-")),
        Queries.all(tail).withAql("<B.c0>"));
  }

  /** The chains as they are, and with each number of tokens that the gap allows. */
  private static Set<List<Object>> withoutAtom(Set<List<Object>> chains, int gap, String text) {
    Set<List<Object>> rows = Bag.of(Bag.stream(chains));
    for (List<Object> chain : Bag.stream(chains).toList()) {
      if (chain.get(0) instanceof Span a) {
        Naive.tokens(text.substring(a.end())).stream()
            .limit(gap)
            .forEach(token -> rows.add(List.of(a, new Span(a.begin(), a.end() + token.end()))));
      }
    }
    return rows;
  }

  /** Lengthens each chain by a span that follows it within the gap. */
  private static Set<List<Object>> extended(
      Set<List<Object>> chains, Set<List<Object>> spans, int gap, String text) {
    Set<List<Object>> longer = new Bag();
    for (List<Object> chain : Bag.stream(chains).toList()) {
      for (List<Object> next : Bag.stream(spans).toList()) {
        if (chain.get(1) instanceof Span a
            && next.get(0) instanceof Span b
            && Naive.followsTok(a, b, 0, gap, text)) {
          longer.add(List.of(chain.get(0), new Span(a.begin(), b.end())));
        }
      }
    }
    return longer;
  }
}
