package dev.aqlc.stability.search;

import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import java.util.List;

/**
 * Tells whether a scalar or a filter gives the same after an edit, if each column that it reads is
 * the edited span or clear of it. It adds to a {@link Use} what that takes.
 *
 * @param keepsOrder whether the edit leaves the order of all other offsets as it is; it does unless
 *     a value can be empty
 */
record Blindness(boolean keepsOrder) {
  boolean of(Filter filter, Use use) {
    return switch (filter.kind()) {
      case NOT -> of(((Filter.Not) filter).operand(), use);
      case JUNCTION ->
          ((Filter.Junction) filter).operands().stream().allMatch(operand -> of(operand, use));
      case FOLLOWS -> false;
      case SPANS ->
          (keepsOrder || ((Filter.Spans) filter).order() == Filter.Order.EQUALS)
              && of(filter.arguments(), false, use);
      case FINDS -> of(filter.arguments(), true, use);
      case SAME_VALUE, GREATER, IS_NULL, IS_TRUE -> of(filter.arguments(), false, use);
    };
  }

  private boolean of(List<Scalar> scalars, boolean asText, Use use) {
    return scalars.stream().allMatch(scalar -> of(scalar, asText, use));
  }

  /** {@code asText} says that the text of the result matters. */
  boolean of(Scalar scalar, boolean asText, Use use) {
    if (scalar instanceof Scalar.Field field) {
      use.add(field.column(), asText);
    }
    return switch (scalar.kind()) {
      case FIELD, CONSTANT -> true;
      case TEXT -> of(scalar.arguments(), true, use);
      case CALL ->
          ((Scalar.Call) scalar).function().reads() == ScalarFunction.Reads.VALUES
              && of(scalar.arguments(), true, use);
      case TRUTH -> of(((Scalar.Truth) scalar).filter(), use);
      case CASE ->
          scalar.filters().stream().allMatch(filter -> of(filter, use))
              && of(((Scalar.Case) scalar).results(), asText, use);
    };
  }
}
