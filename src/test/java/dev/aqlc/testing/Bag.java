package dev.aqlc.testing;

import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A set of rows that also remembers how often each was added, for the operators that count rows.
 */
final class Bag extends AbstractSet<List<Object>> {
  private final Set<List<Object>> distinct = new HashSet<>();
  private final List<List<Object>> all = new ArrayList<>();

  static Set<List<Object>> of(Stream<List<Object>> rows) {
    return rows.collect(Collectors.toCollection(Bag::new));
  }

  /** With the duplicates. Any other set has none. */
  static Stream<List<Object>> stream(Set<List<Object>> rows) {
    return rows instanceof Bag bag ? bag.all.stream() : rows.stream();
  }

  @Override
  public boolean add(List<Object> row) {
    all.add(row);
    return distinct.add(row);
  }

  @Override
  public Iterator<List<Object>> iterator() {
    return Collections.unmodifiableSet(distinct).iterator();
  }

  @Override
  public boolean contains(Object row) {
    return distinct.contains(row);
  }

  @Override
  public int size() {
    return distinct.size();
  }
}
