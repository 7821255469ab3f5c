package dev.aqlc.syntax;

import static java.util.stream.Collectors.joining;

import dev.aqlc.syntax.generated.AqlLexer;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.DecisionState;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.atn.Transition;
import org.antlr.v4.runtime.misc.IntervalSet;

/**
 * Records which branches of the grammar some programs take, by interpreting its ATN.
 *
 * <p>A branch is an alternative at any depth, taking or skipping an optional part, or going round
 * or leaving a loop. ANTLR turns alternatives of one token each into a set, so each token of a set
 * is a branch too.
 */
final class GrammarCoverage {
  private static final ATN GRAMMAR = AqlParser._ATN;

  /** A state, and either the number of an alternative or the type of a token. */
  private record Branch(int state, int way) {}

  private final Map<Branch, String> missed = new LinkedHashMap<>();

  GrammarCoverage() {
    for (ATNState state : GRAMMAR.states) {
      if (isDecision(state)) {
        for (int way = 1; way <= state.getNumberOfTransitions(); way++) {
          IntervalSet first = GRAMMAR.nextTokens(state.transition(way - 1).target);
          expect(state, way, "alternative " + way + ", which goes on with " + words(first));
        }
      } else if (isSet(state)) {
        for (int type : state.transition(0).label().toList()) {
          expect(state, type, "the token " + words(IntervalSet.of(type)));
        }
      }
    }
  }

  /** A description of each branch that no program has taken. */
  List<String> missed() {
    return List.copyOf(missed.values());
  }

  /** Parses a file, and counts the branches that are taken at a token with one of the offsets. */
  void add(String text, IntPredicate counts) {
    CommonTokenStream tokens = new CommonTokenStream(new AqlLexer(CharStreams.fromString(text)));
    ParserInterpreter parser =
        new ParserInterpreter(
            "Aql.g4", AqlParser.VOCABULARY, List.of(AqlParser.ruleNames), GRAMMAR, tokens) {
          @Override
          protected int visitDecisionState(DecisionState state) {
            int way = super.visitDecisionState(state);
            take(state, way);
            return way;
          }

          @Override
          protected void visitState(ATNState state) {
            if (isSet(state)) {
              take(state, getCurrentToken().getType());
            }
            super.visitState(state);
          }

          private void take(ATNState state, int way) {
            if (counts.test(getCurrentToken().getStartIndex())) {
              missed.remove(new Branch(state.stateNumber, way));
            }
          }
        };
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    while (tokens.LA(1) != Token.EOF) {
      parser.parse(AqlParser.RULE_statement);
    }
  }

  private void expect(ATNState state, int way, String description) {
    missed.put(
        new Branch(state.stateNumber, way),
        AqlParser.ruleNames[state.ruleIndex] + ", state " + state.stateNumber + ": " + description);
  }

  private static boolean isDecision(ATNState state) {
    return state instanceof DecisionState && state.getNumberOfTransitions() > 1;
  }

  private static boolean isSet(ATNState state) {
    return state != null
        && state.getNumberOfTransitions() == 1
        && Set.of(Transition.SET, Transition.RANGE)
            .contains(state.transition(0).getSerializationType());
  }

  private static String words(IntervalSet types) {
    return types.toList().stream()
        .limit(4)
        .map(
            type ->
                type == Token.EPSILON
                    ? "the rule's end"
                    : AqlParser.VOCABULARY.getDisplayName(type))
        .collect(joining(" or "));
  }
}
