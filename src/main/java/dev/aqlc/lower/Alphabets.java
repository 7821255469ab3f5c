package dev.aqlc.lower;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Scalar;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Works out the alphabet of a plan. */
public final class Alphabets {
  private Alphabets() {}

  /** The classes that the operators, and some further regexes such as domains, can tell apart. */
  public static Alphabet of(Dag dag, Collection<Regex> others) {
    Set<CharSet> sets = new HashSet<>();
    others.forEach(regex -> Shapes.collectSets(regex, sets));
    boolean tokens = false;
    boolean units = false;
    for (Extractor extractor : dag.extractors()) {
      if (extractor instanceof Formula formula) {
        Shapes.collectSets(formula.regex(), sets);
        tokens |= formula.matching() instanceof Formula.OnTokens;
        units |= formula.matching() instanceof Formula.OnTokens || mayStartInsidePair(formula);
      } else if (extractor instanceof Lookup lookup) {
        BitSet used = new BitSet();
        lookup.entries().forEach(entry -> entry.codePoints().forEach(used::set));
        used.stream().forEach(c -> sets.add(lookup.matched(c)));
        tokens = true;
      }
    }
    boolean comparesValues = false;
    for (Filter test : dag.tests()) {
      comparesValues |= test instanceof Filter.SameValue;
      units |= test instanceof Filter.Follows;
      tokens |= test instanceof Filter.Follows follows && follows.inTokens();
    }
    for (Scalar scalar : dag.scalars()) {
      units |= scalar instanceof Scalar.Context;
      tokens |= scalar instanceof Scalar.Context context && context.inTokens();
      if (comparesValues
          && scalar instanceof Scalar.Constant constant
          && constant.value() instanceof String text) {
        text.codePoints().forEach(c -> sets.add(CharSet.of(c)));
      }
    }
    if (tokens) {
      sets.addAll(
          List.of(CharClasses.lettersAndDigits().intersect(CharSet.BMP), CharClasses.whitespace()));
    }
    return new Alphabet(sets, units);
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
