package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.GapRule;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lowers {@code Equals} and {@code GreaterThan} on the numbers of spans: two offsets, or an offset
 * or a length and a constant. Two lengths are not regular.
 */
final class Measures {
  private final Algebra algebra;
  private final Filter.Binary filter;

  Measures(Algebra algebra, Filter.Binary filter) {
    this.algebra = algebra;
    this.filter = filter;
  }

  /** Null unless the scalar is a measure. */
  static FunctionGraph.@Nullable Quantity quantity(Scalar scalar) {
    return scalar instanceof Scalar.Call call
            && call.graph() instanceof FunctionGraph.Measure measure
        ? measure.quantity()
        : null;
  }

  /**
   * The spans that pass, or null if that is not regular. The slot of a measure is that of its span.
   */
  @Nullable EvsetAutomaton passing(Branch.Slot first, Branch.Slot second, int spare) {
    FunctionGraph.Quantity left = quantity(filter.first());
    FunctionGraph.Quantity right = quantity(filter.second());
    if (left != null && first instanceof Branch.Variable span) {
      if (right == null) {
        return second instanceof Branch.Constant constant && constant.value() instanceof Integer n
            ? against(left, span.number(), n, 1, spare)
            : null;
      }
      return isOffset(left) && isOffset(right) && second instanceof Branch.Variable other
          ? SpanOrders.relation(
              algebra,
              List.of(filter.kind(), left, right),
              spans -> holds(offset(spans.get(0), left) - offset(spans.get(1), right)),
              span.number(),
              other.number())
          : null;
    }
    return left == null
            && right != null
            && second instanceof Branch.Variable span
            && first instanceof Branch.Constant constant
            && constant.value() instanceof Integer n
        ? against(right, span.number(), n, -1, spare)
        : null;
  }

  /** Counting stops just past the constant. The sign is negative if the constant comes first. */
  private EvsetAutomaton against(
      FunctionGraph.Quantity quantity, int span, int constant, int sign, int spare) {
    GapRule rule =
        GapRule.of(
                quantity == FunctionGraph.Quantity.TOKENS,
                (int) Math.max(0, Math.min(constant + 1L, Integer.MAX_VALUE)),
                gap -> holds(sign * Integer.compare(gap.size(), constant)))
            .saturating();
    return isOffset(quantity)
        ? Gaps.fromStart(
            algebra,
            rule,
            quantity == FunctionGraph.Quantity.BEGIN ? Markers.open(span) : Markers.close(span),
            Budget.requireVariable(spare))
        : Gaps.spanning(algebra, rule, span);
  }

  private boolean holds(int order) {
    return filter instanceof Filter.Greater ? order > 0 : order == 0;
  }

  private static boolean isOffset(FunctionGraph.Quantity quantity) {
    return quantity == FunctionGraph.Quantity.BEGIN || quantity == FunctionGraph.Quantity.END;
  }

  private static int offset(Span span, FunctionGraph.Quantity quantity) {
    return quantity == FunctionGraph.Quantity.BEGIN ? span.begin() : span.end();
  }
}
