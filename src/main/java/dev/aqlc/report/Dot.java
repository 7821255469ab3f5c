package dev.aqlc.report;

import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Opaque;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.regex.CharSet;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Graphviz drawings of a view. */
public final class Dot {
  private static final int MAX_STATES = 2000;

  private Dot() {}

  public static String operators(Output output) {
    Dag dag = Dag.of(output.view());
    StringBuilder out =
        new StringBuilder(
            "digraph "
                + quote(output.name())
                + " {\n  rankdir=BT;\n  node [shape=box, fontname=monospace];\n");
    dag.graph()
        .vertexSet()
        .forEach(
            v ->
                out.append("  n")
                    .append(v)
                    .append(" [label=")
                    .append(quote(Explanation.label(dag.operator(v))))
                    .append("];\n"));
    dag.graph()
        .edgeSet()
        .forEach(
            edge ->
                out.append("  n")
                    .append(dag.graph().getEdgeSource(edge))
                    .append(" -> n")
                    .append(dag.graph().getEdgeTarget(edge))
                    .append(";\n"));
    return out.append("}\n").toString();
  }

  /**
   * The minimal automaton. An edge shows its operations, as "x{" and "}x", and then the characters
   * that it reads.
   */
  public static String automaton(Output output, long budget) {
    Algebra algebra =
        new Algebra(Alphabets.of(Dag.of(output.view()), List.of()), new Budget(budget));
    EvsetAutomaton automaton;
    List<Integer> located;
    try {
      Relation relation = DeepStack.call(() -> new Lowering(algebra).lower(output.view()));
      located = relation.locatedColumns();
      automaton = relation.flatten(located::indexOf, -1, new Numbering<>(), algebra);
    } catch (Budget.Exceeded | Opaque e) {
      throw new InputException("cannot draw `" + output.name() + "`: " + e.getMessage());
    }
    if (automaton.size() > MAX_STATES) {
      throw new InputException(
          "cannot draw `"
              + output.name()
              + "`: it has "
              + Texts.count(automaton.size(), "state")
              + ", and the limit is "
              + Texts.number(MAX_STATES));
    }
    StringBuilder out =
        new StringBuilder(
            "digraph "
                + quote(output.name())
                + " {\n"
                + "  rankdir=LR;\n"
                + "  node [shape=circle];\n"
                + "  edge [fontname=monospace];\n"
                + "  accept [shape=doublecircle];\n"
                + "  0 [style=bold];\n");
    Alphabet alphabet = algebra.alphabet();
    List<String> variables = located.stream().map(output::columnName).toList();
    for (int state = 0; state < automaton.size(); state++) {
      for (int i = 0; i < automaton.degree(state); i++) {
        Map<String, CharSet> targets = new TreeMap<>();
        for (int letter = 0; letter <= alphabet.end(); letter++) {
          int target = automaton.next(automaton.reader(state, i), letter);
          if (target != EvsetAutomaton.DEAD) {
            targets.merge(
                letter == alphabet.end() ? "accept" : Integer.toString(target),
                letter == alphabet.end() ? CharSet.NONE : alphabet.members(letter),
                CharSet::union);
          }
        }
        for (Map.Entry<String, CharSet> edge : targets.entrySet()) {
          String read =
              edge.getValue().isEmpty()
                  ? "end"
                  : (edge.getValue().size() > 0x10000
                          ? edge.getValue().union(CharSet.SURROGATES)
                          : edge.getValue())
                      .toString();
          out.append("  ")
              .append(state)
              .append(" -> ")
              .append(edge.getKey())
              .append(" [label=")
              .append(
                  quote(
                      operations(automaton.operation(state, i), variables)
                          + (read.length() > 40 ? read.substring(0, 36) + "...]" : read)))
              .append("];\n");
        }
      }
    }
    return out.append("}\n").toString();
  }

  private static String operations(long markers, List<String> variables) {
    return IntStream.range(0, variables.size())
        .mapToObj(
            v ->
                ((markers & Markers.open(v)) != 0 ? variables.get(v) + "{ " : "")
                    + ((markers & Markers.close(v)) != 0 ? "}" + variables.get(v) + " " : ""))
        .collect(joining());
  }

  private static String quote(String text) {
    return '"'
        + Texts.escape(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;")
        + '"';
  }
}
