package dev.aqlc.collect;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;

/**
 * A list whose elements are worked out from their index, so that millions of them need not be held.
 */
public final class IndexedList<T> extends AbstractList<T> implements RandomAccess {
  /** Up to so many elements are worked out once, and kept. */
  private static final int MAX_KEPT = 50_000;

  private final int size;
  private final IntFunction<T> element;

  private IndexedList(int size, IntFunction<T> element) {
    this.size = size;
    this.element = element;
  }

  /** The function has to give equal elements whenever it is asked. */
  public static <T> List<T> of(int size, IntFunction<T> element) {
    List<T> lazy = new IndexedList<>(size, element);
    return size <= MAX_KEPT ? new ArrayList<>(lazy) : lazy;
  }

  @Override
  public T get(int index) {
    return element.apply(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
