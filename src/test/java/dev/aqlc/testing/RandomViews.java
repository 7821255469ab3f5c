package dev.aqlc.testing;

import java.util.List;
import java.util.stream.Stream;

/**
 * Writes random views as AQL, each with its meaning on {@link Naive} and with texts in which it has
 * rows. A new construct is one line in a menu, and a method that gives its AQL and its meaning:
 *
 * <ul>
 *   <li>a scalar function in {@link RandomScalars}
 *   <li>a predicate in {@link RandomPredicates}
 *   <li>an extraction in {@link RandomExtractions}
 *   <li>an operator on views in {@link RandomOperators}
 * </ul>
 */
public final class RandomViews {
  /** Which language to draw from. Each has the constructs of those before it. */
  public enum Dialect {
    /** The paper's core algebra. */
    CORE,
    /** Adds left-to-right regexes, lookarounds and {@code minus}. */
    REGULAR,
    SYSTEMT,
    /** Every output view is {@linkplain RandomLabels#nearlyEqualRows one whose rows can merge}. */
    MERGING
  }

  private RandomViews() {}

  /** The name of every construct on a menu. */
  static List<String> constructs() {
    return Stream.<Menu<?, ?>>of(
            RandomScalars.SPANS,
            RandomScalars.TEXTS,
            RandomScalars.INTEGERS,
            RandomScalars.MEASURES,
            RandomScalars.COMPUTED,
            RandomPredicates.RELATIONS,
            RandomPredicates.TESTS,
            RandomPredicates.FILTERS,
            RandomExtractions.MENU,
            RandomOperators.MENU,
            RandomLabels.MENU)
        .flatMap(Menu::names)
        .toList();
  }

  static RandomView output(Draft draft) {
    if (draft.dialect == Dialect.MERGING) {
      return RandomLabels.nearlyEqualRows(draft, view(draft, 2, 0));
    }
    int width = draft.choices.between(1, 2);
    int depth =
        draft.choices.pick(draft.dialect == Dialect.CORE ? List.of(0, 1) : List.of(0, 1, 1, 2));
    return RandomLabels.MENU.draw(draft, view(draft, width, depth));
  }

  /**
   * A view of span columns with {@code depth} operators above an extraction, likely to have rows.
   */
  static RandomView view(Draft draft, int width, int depth) {
    return draft.preferring(
        () ->
            draft.view(
                width,
                width,
                depth == 0
                    ? extraction(draft, width)
                    : RandomOperators.MENU.draw(
                        draft, new RandomOperators.Shape(width, depth - 1))),
        view -> !view.examples().isEmpty());
  }

  private static Rule extraction(Draft draft, int width) {
    Rule rule = RandomExtractions.MENU.draw(draft, new RandomExtractions.Target("D.text", width));
    return rule.withAql("extract " + rule.aql() + " from Document D");
  }
}
