package dev.aqlc.lower;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Works out the alphabet of a plan. */
public final class Alphabets {
  /** What a construct has to tell apart, besides its own characters. */
  private enum Need {
    /** The two halves of a surrogate pair, since it counts UTF-16 units. */
    UNITS,
    /** Letters and digits, white space, and the rest. */
    TOKENS,
    /** The characters of the program's strings, since it compares them with the document. */
    STRINGS
  }

  private Alphabets() {}

  /** The classes that the operators, and some further regexes such as domains, can tell apart. */
  public static Alphabet of(Dag dag, Collection<Regex> others) {
    return of(dag, others, new IdentityHashMap<>());
  }

  /** The same, with some extractors replaced by their stand-ins. */
  public static Alphabet of(
      Dag dag, Collection<Regex> others, IdentityHashMap<Extractor, Extractor> standIns) {
    return of(dag, others, standIns, EnumSet.noneOf(Need.class));
  }

  /**
   * The same, for regexes that are matched from left to right, and so can start inside a surrogate
   * pair.
   */
  public static Alphabet withUnits(Dag dag, Collection<Regex> others) {
    return of(dag, others, new IdentityHashMap<>(), EnumSet.of(Need.UNITS));
  }

  private static Alphabet of(
      Dag dag,
      Collection<Regex> others,
      IdentityHashMap<Extractor, Extractor> standIns,
      Set<Need> needs) {
    Set<CharSet> sets = new HashSet<>();
    others.forEach(regex -> Shapes.collectSets(regex, sets));
    dag.extractors()
        .forEach(
            extractor ->
                needs.addAll(
                    needs(
                        standIns.isEmpty()
                            ? extractor
                            : standIns.getOrDefault(extractor, extractor),
                        sets)));
    dag.tests().forEach(test -> needs.addAll(needs(test)));
    dag.graphs().forEach(graph -> needs.addAll(needs(graph)));
    dag.all(Operator.class).forEach(operator -> needs.addAll(needs(operator)));
    if (needs.contains(Need.STRINGS)) {
      dag.constants()
          .filter(String.class::isInstance)
          .flatMapToInt(text -> text.toString().codePoints())
          .forEach(c -> sets.add(CharSet.of(c)));
    }
    if (needs.contains(Need.TOKENS)) {
      sets.addAll(
          List.of(CharClasses.lettersAndDigits().intersect(CharSet.BMP), CharClasses.whitespace()));
    }
    return new Alphabet(sets, needs.contains(Need.UNITS));
  }

  /** Also adds the extractor's own sets. */
  private static Set<Need> needs(Extractor extractor, Set<CharSet> sets) {
    if (extractor instanceof Lookup lookup) {
      BitSet used = new BitSet();
      lookup.entries().forEach(entry -> entry.codePoints().forEach(used::set));
      used.stream().forEach(c -> sets.add(lookup.matched(c)));
      return Set.of(Need.TOKENS);
    }
    Formula formula = (Formula) extractor;
    Shapes.collectSets(formula.regex(), sets);
    return formula.matching() instanceof Formula.OnTokens
        ? measuring(true)
        : mayStartInsidePair(formula) ? Set.of(Need.UNITS) : Set.of();
  }

  private static Set<Need> needs(Filter test) {
    return switch (test.kind()) {
      case SAME_VALUE -> Set.of(Need.STRINGS);
      case FOLLOWS -> measuring(((Filter.Follows) test).inTokens());
      case SPANS, GREATER, FINDS, IS_NULL, IS_TRUE, NOT, JUNCTION -> Set.of();
    };
  }

  private static Set<Need> needs(FunctionGraph graph) {
    return switch (graph.kind()) {
      case BESIDE -> measuring(((FunctionGraph.Beside) graph).rule().inTokens());
      case INSIDE -> measuring(true);
      case MEASURE ->
          measuring(((FunctionGraph.Measure) graph).quantity() == FunctionGraph.Quantity.TOKENS);
      case OPAQUE, BY_ORDER -> Set.of();
    };
  }

  private static Set<Need> needs(Operator operator) {
    return switch (operator.kind()) {
      case PROJECT ->
          ((Operator.Project) operator).columns().stream().anyMatch(Alphabets::copiesText)
              ? Set.of(Need.STRINGS)
              : Set.of();
      case BLOCKS -> measuring(((Operator.Blocks) operator).inTokens());
      case DOCUMENT,
          SCAN,
          EXTRACT,
          JOIN,
          UNION,
          MINUS,
          CONSOLIDATE,
          VIEW,
          TABLE,
          EXTERNAL,
          TABLE_CALL,
          DETAG,
          SPLIT,
          GROUP,
          ORDER,
          LIMIT ->
          Set.of();
    };
  }

  /** Such a column can equal a constant in another operand of a union. */
  private static boolean copiesText(Scalar column) {
    return column instanceof Scalar.Text
        || (column instanceof Scalar.Case && column.type().isText());
  }

  private static Set<Need> measuring(boolean inTokens) {
    return inTokens ? Set.of(Need.UNITS, Need.TOKENS) : Set.of(Need.UNITS);
  }

  /**
   * Java's search stands between the halves of a pair after an empty match, and wherever it does
   * not skip pairs. Without assertions, what matches from there has matched from the pair's start.
   */
  private static boolean mayStartInsidePair(Formula formula) {
    Regex regex = formula.regex();
    return formula.matching() == Formula.Mode.LEFT_TO_RIGHT
        && (Shapes.nullable(regex)
            || (!formula.skipsPairs()
                && Shapes.edge(regex, true).intersects(CharSet.SURROGATES)
                && !regex.find(Regex.Assertion.class).isEmpty()));
  }
}
