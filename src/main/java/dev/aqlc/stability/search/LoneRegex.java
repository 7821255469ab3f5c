package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.bimachine.NewValues;
import dev.aqlc.bimachine.WalkSearch;
import dev.aqlc.bimachine.Walks;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.TooManyRows;
import dev.aqlc.lower.Extractors;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Scalar;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.stability.replay.Effect;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The strategies for a view that is some groups of one left-to-right regex, none of them empty or
 * inside another. No two of its cells can collide, since matches do not overlap.
 */
final class LoneRegex {
  private final Inquiry inquiry;
  private final Output output;
  private final Formula formula;

  /** The variable of each column, or -1 for a constant. */
  private final int[] variables;

  private final BitSet returned = new BitSet();

  private LoneRegex(Inquiry inquiry, Formula formula, int[] variables) {
    this.inquiry = inquiry;
    this.output = inquiry.output();
    this.formula = formula;
    this.variables = variables;
    Arrays.stream(variables).filter(v -> v >= 0).forEach(returned::set);
  }

  private static Optional<LoneRegex> of(Inquiry inquiry) {
    Operator operator = inquiry.output().view();
    int[] variables = IntStream.range(0, operator.width()).toArray();
    for (;
        operator instanceof Operator.View || operator instanceof Operator.Project;
        operator = operator.inputs().get(0)) {
      for (int c = 0; operator instanceof Operator.Project project && c < variables.length; c++) {
        Scalar scalar = variables[c] < 0 ? null : project.columns().get(variables[c]);
        if (scalar instanceof Scalar.Field field) {
          variables[c] = field.column();
        } else if (scalar == null || scalar instanceof Scalar.Constant) {
          variables[c] = -1;
        } else {
          return Optional.empty();
        }
      }
    }
    return operator instanceof Operator.Scan scan && scan.extractor() instanceof Formula formula
        ? Optional.of(new LoneRegex(inquiry, formula, variables)).filter(LoneRegex::applies)
        : Optional.empty();
  }

  private boolean applies() {
    return inquiry.dag().assuming().isEmpty()
        && Arrays.stream(variables).filter(v -> v >= 0).count() == returned.cardinality()
        && output.updatable().stream().allMatch(column -> variables[column] >= 0)
        && Walks.appliesWithNulls(formula, returned)
        && groups(formula.regex()).noneMatch(group -> groups(group.body()).findAny().isPresent());
  }

  private Stream<Regex.Capture> groups(Regex regex) {
    return regex.find(Regex.Capture.class).stream().filter(group -> returned.get(group.variable()));
  }

  /**
   * If all the values of a column spell one word of the regex's {@link Alphabet}, as those of
   * {@code \d{8000}} do, the regex cannot tell an edited document from the old one.
   */
  static Optional<Ruling> sameLetters(Inquiry inquiry) {
    return of(inquiry)
        .filter(
            lone ->
                lone.output.domains().isEmpty()
                    && lone.output.updatable().stream().allMatch(lone::isOneWord))
        .map(
            lone -> {
              if (lone.alwaysMatches() && !lone.hasOneValue()) {
                inquiry.markEditable();
              }
              return new Ruling.Proved(Proof.EXACT, List.of());
            });
  }

  /** Whether the view is sure to have rows, and just one value in each updatable column. */
  static boolean hasOneValue(Inquiry inquiry) {
    return of(inquiry)
        .filter(
            lone ->
                lone.output.domains().isEmpty()
                    && lone.alwaysMatches()
                    && lone.output.updatable().stream().allMatch(lone::isOneWord)
                    && lone.hasOneValue())
        .isPresent();
  }

  private boolean hasOneValue() {
    return output.updatable().stream()
        .flatMap(
            column ->
                Functionality.captures(formula.regex(), variables[column])
                    .get(0)
                    .find(Regex.Chars.class)
                    .stream())
        .allMatch(chars -> chars.set().size() == 1);
  }

  private boolean alwaysMatches() {
    return Shapes.isFixed(formula.regex())
        && formula.regex().find(Regex.Assertion.class).isEmpty()
        && formula.regex().find(Regex.Chars.class).stream()
            .noneMatch(chars -> chars.set().isEmpty());
  }

  private boolean isOneWord(int column) {
    List<Regex.Capture> groups = Functionality.captures(formula.regex(), variables[column]);
    Alphabet alphabet = inquiry.newAlgebra().alphabet();
    return groups.size() == 1
        && Shapes.isFixed(groups.get(0))
        && groups.get(0).find(Regex.Chars.class).stream()
            .map(Regex.Chars::set)
            .distinct()
            .allMatch(
                set ->
                    !set.isEmpty()
                        && !set.intersects(CharSet.SURROGATES)
                        && set.last(set.rangeCount() - 1) <= Character.MAX_VALUE
                        && alphabet.members(alphabet.letterOf(set.first(0))).equals(set));
  }

  /**
   * A {@link WalkSearch} of each column, with a part of the budget. Counterexamples are left with
   * the inquiry.
   */
  static Strategy walks(int share) {
    return inquiry -> {
      try {
        return inquiry.hasFinished(WalkSearch.class)
            ? Optional.empty()
            : of(inquiry).flatMap(lone -> lone.search(inquiry.budget() / share));
      } catch (Budget.Exceeded | TooManyRows e) {
        return Optional.empty();
      }
    };
  }

  /**
   * Whether its walks have run out of budget. A search on its rows would nearly always do so too.
   */
  static boolean isTooLarge(Inquiry inquiry) {
    return appliesTo(inquiry)
        && !inquiry.hasFinished(WalkSearch.class)
        && inquiry.spent() >= inquiry.budget();
  }

  static boolean appliesTo(Inquiry inquiry) {
    return of(inquiry).isPresent();
  }

  private Optional<Ruling> search(long states) {
    Algebra algebra = inquiry.newAlgebra(states);
    Walks walks = new Walks(formula, returned, true, algebra);
    boolean hasEdit = false;
    boolean proved = true;
    for (int column : output.updatable()) {
      NewValues declared = null;
      if (output.domains().containsKey(column)) {
        EvsetAutomaton language =
            algebra.wellFormed(Extractors.language(output.domains().get(column), algebra), 0);
        if (language.accepts(new int[0])) {
          return Optional.empty();
        }
        declared = NewValues.of(language, algebra);
      }
      WalkSearch search =
          new WalkSearch(walks, variables[column], output.columnName(column), declared, algebra);
      Witness found = search.run().orElse(null);
      Effect effect = found == null ? null : inquiry.replay().unclean(found);
      if (effect != null) {
        inquiry.effects().add(effect);
      } else if (found != null && Walks.appliesTo(formula, returned)) {
        throw new IllegalStateException("the engine does not confirm the counterexample " + found);
      } else if (found != null) {
        inquiry.suspects().add(found);
      }
      proved &= found == null;
      hasEdit |= search.surelyHasEdit();
    }
    inquiry.finish(WalkSearch.class);
    if (hasEdit) {
      inquiry.markEditable();
    }
    return proved ? Optional.of(new Ruling.Proved(Proof.EXACT, List.of())) : Optional.empty();
  }
}
