package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.lower.Lowering;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The automata of one view: its rows, the documents that it assumes, and the edits of each column.
 */
final class LoweredView {
  final Lowering lowering;
  final ViewAutomata automata;
  final AssumedDocuments assumed;
  private final Output output;
  private final Map<Integer, ColumnEdits> edits = new HashMap<>();

  /** The operands are the view alone, or those of the union that it is. */
  LoweredView(Inquiry inquiry, List<Operator> operands, Lowering lowering) {
    this.lowering = lowering;
    output = inquiry.output();
    automata =
        new ViewAutomata(
            operands.stream().map(lowering::lower).toList(),
            lowering.algebra(),
            output.view().types());
    assumed = new AssumedDocuments(inquiry.dag(), lowering);
  }

  Algebra algebra() {
    return lowering.algebra();
  }

  ColumnEdits edits(int column) {
    return edits.computeIfAbsent(
        column, key -> ColumnEdits.of(output, column, automata, algebra()));
  }
}
