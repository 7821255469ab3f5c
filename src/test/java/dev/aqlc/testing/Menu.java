package dev.aqlc.testing;

import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The constructs that can stand in one place of a random program. The simplest comes first, because
 * shrinking moves towards it.
 *
 * @param <I> what a construct is made from
 * @param <T> what it gives
 */
final class Menu<I, T> {
  private record Item<I, T>(
      String name, RandomViews.Dialect least, int weight, BiFunction<Draft, I, T> maker) {}

  private final List<Item<I, T>> items;

  Menu() {
    this(List.of());
  }

  private Menu(List<Item<I, T>> items) {
    this.items = items;
  }

  /**
   * This menu and one more construct.
   *
   * @param least the smallest dialect that has it
   * @param weight how often it is drawn, relative to the others
   */
  Menu<I, T> with(
      String name, RandomViews.Dialect least, int weight, BiFunction<Draft, I, T> maker) {
    return new Menu<>(
        Stream.concat(items.stream(), Stream.of(new Item<>(name, least, weight, maker))).toList());
  }

  T draw(Draft draft, I input) {
    Item<I, T> drawn =
        draft.choices.pick(
            items.stream()
                .filter(item -> draft.dialect.compareTo(item.least()) >= 0)
                .flatMap(item -> Collections.nCopies(item.weight(), item).stream())
                .toList());
    draft.uses(drawn.name());
    return drawn.maker().apply(draft, input);
  }

  Stream<String> names() {
    return items.stream().map(Item::name);
  }
}
