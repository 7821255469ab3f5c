package dev.aqlc.stability.paper;

import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.source.SourceRange;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The paper's language: formulas on the document, projection, union, natural join and string
 * selection.
 */
final class CoreAlgebra {
  private CoreAlgebra() {}

  /** The lowest construct of a plan that is not in the core algebra, or null. */
  static @Nullable SourceRange firstOutside(Dag dag) {
    return dag.bottomUp().stream()
        .map(CoreAlgebra::outsideCore)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable SourceRange outsideCore(Operator operator) {
    return switch (operator.kind()) {
      case SCAN ->
          ((Operator.Scan) operator).extractor() instanceof Formula formula
                  && formula.matching() instanceof Formula.Mode
                  && formula.isFunctional()
              ? null
              : operator.range();
      case PROJECT ->
          ((Operator.Project) operator)
              .columns().stream()
                  .filter(scalar -> !(scalar instanceof Scalar.Field))
                  .map(Scalar::range)
                  .findFirst()
                  .orElse(null);
      case JOIN ->
          ((Operator.Join) operator)
              .filters().stream()
                  .filter(filter -> !isNaturalJoin(filter) && !isStringSelection(filter))
                  .map(Filter::range)
                  .findFirst()
                  .orElse(null);
      case VIEW, UNION -> null;
      case DOCUMENT,
          EXTRACT,
          MINUS,
          CONSOLIDATE,
          TABLE,
          EXTERNAL,
          TABLE_CALL,
          DETAG,
          SPLIT,
          BLOCKS,
          GROUP,
          ORDER,
          LIMIT ->
          operator.range();
    };
  }

  static boolean isNaturalJoin(Filter filter) {
    return filter instanceof Filter.Spans spans
        && spans.order() == Filter.Order.EQUALS
        && filter.arguments().stream().allMatch(Scalar.Field.class::isInstance);
  }

  static boolean isStringSelection(Filter filter) {
    return filter instanceof Filter.SameValue
        && filter.arguments().stream()
            .allMatch(
                scalar ->
                    scalar instanceof Scalar.Constant
                        || (scalar instanceof Scalar.Text text
                            && text.span() instanceof Scalar.Field));
  }
}
