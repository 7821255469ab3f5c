package dev.aqlc.testing;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Branch;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.source.DeepStack;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads rows straight off automata, by trying every run. */
public final class Runs {
  private final Output output;
  private final Algebra algebra;
  private final Relation relation;

  public Runs(Output output, long budget) {
    this.output = output;
    algebra =
        new Algebra(
            Alphabets.of(Dag.of(output.view()), output.domains().values()), new Budget(budget));
    relation = DeepStack.call(() -> new Lowering(algebra).lower(output.view()));
  }

  public Relation relation() {
    return relation;
  }

  /** The rows of a document, with the guards decided on its text. */
  public Set<List<Object>> rows(String document) {
    Set<List<Object>> rows = new HashSet<>();
    int[] letters = algebra.alphabet().spell(document);
    int[] offsets =
        algebra.alphabet().splitsPairs()
            ? IntStream.rangeClosed(0, document.length()).toArray()
            : IntStream.rangeClosed(0, letters.length)
                .map(i -> document.offsetByCodePoints(0, i))
                .toArray();
    for (Branch branch : relation.branches()) {
      walk(
          branch.automaton(),
          branch.automaton().isEmpty() ? -1 : 0,
          letters,
          0,
          new int[64],
          marks -> {
            IntFunction<Span> span =
                v -> new Span(offsets[marks[2 * v]], offsets[marks[2 * v + 1]]);
            if (branch.guards().stream()
                .allMatch(
                    g ->
                        span.apply(g.first())
                                .textIn(document)
                                .equals(span.apply(g.second()).textIn(document))
                            == g.equal())) {
              List<Object> row = new ArrayList<>();
              for (int c = 0; c < branch.slots().size(); c++) {
                Span cell = branch.variable(c) < 0 ? null : span.apply(branch.variable(c));
                row.add(
                    branch.slots().get(c) instanceof Branch.Constant constant
                        ? constant.value()
                        : cell != null && output.view().types().get(c).isText()
                            ? cell.textIn(document)
                            : cell);
              }
              rows.add(row);
            }
          });
    }
    return rows;
  }

  private void walk(
      EvsetAutomaton automaton,
      int state,
      int[] letters,
      int at,
      int[] marks,
      Consumer<int[]> found) {
    for (int i = 0; state >= 0 && i < automaton.degree(state); i++) {
      for (int bit = 0; bit < 64; bit++) {
        marks[bit] = (automaton.operation(state, i) >> bit & 1) != 0 ? at : marks[bit];
      }
      int next =
          automaton.next(
              automaton.reader(state, i),
              at < letters.length ? letters[at] : algebra.alphabet().end());
      if (at < letters.length) {
        walk(automaton, next, letters, at + 1, marks, found);
      } else if (next >= 0) {
        found.accept(marks);
      }
    }
  }

  /** A document in which, by the automata, a column holds a value. */
  public Optional<String> documentHolding(int column, String value) {
    for (Branch branch : relation.branches()) {
      int v = branch.variable(column);
      if (v >= 0) {
        EvsetAutomaton rows =
            algebra.wellFormed(
                algebra.join(
                    branch.automaton(),
                    algebra.within(algebra.word(algebra.alphabet().spell(value)), v)),
                Markers.both(v));
        Optional<String> shape =
            new Language(algebra.project(rows, 0), algebra.alphabet()).example();
        if (shape.isPresent()) {
          return shape;
        }
      }
    }
    return Optional.empty();
  }

  /** A text with each character replaced by the sample of its class. */
  public String canonical(String text) {
    return algebra.alphabet().sampleText(algebra.alphabet().spell(text));
  }
}
