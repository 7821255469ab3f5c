package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Type;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of operators in one document. An operator is evaluated when it is first needed, as a
 * sorted set or as a list. Once one input of a join turns out to be empty, the others are not
 * needed.
 *
 * <p>A list has SystemT's duplicates. Its order is that of the input, with the operands of a union
 * one after another; matches, joins and pieces are sorted, and what is consolidated is in the order
 * of its targets.
 */
final class Evaluation {
  final CellPool pool;
  private final int maxRows;
  private final Engine engine;

  /** What {@link Dictionaries#find} has given, for those that ignore case and for the others. */
  private final IdentityHashMap<Dictionaries, List<@Nullable Rows>> looked =
      new IdentityHashMap<>(2);

  /** They are lent for one call of the engine at a time. */
  Matchers matchers;

  private final Expressions expressions;
  private final OutsideRows outside;
  // By the number of the node.
  private @Nullable Rows[] sets = new Rows[0];
  private @Nullable Rows[] lists = new Rows[0];

  /** A node that waits for its inputs, of which the first {@code ready} in its order are there. */
  private static final class Demand {
    final Node node;
    final boolean asList;
    final @Nullable Demand parent;
    int ready;

    Demand(Node node, boolean asList, @Nullable Demand parent) {
      this.node = node;
      this.asList = asList || node.isVolatile;
      this.parent = parent;
    }
  }

  Evaluation(Engine engine, CellPool pool, Matchers matchers) {
    this.engine = engine;
    this.pool = pool;
    this.maxRows = engine.maxRows;
    this.matchers = matchers;
    this.expressions =
        new Expressions(pool, extractor -> this.matchers.apply(extractor), engine.runsUserCode);
    this.outside = new OutsideRows(expressions);
  }

  /** Views can form long chains, so this keeps a stack of its own. */
  Table table(Node root) {
    if (root.number >= sets.length) {
      sets = Arrays.copyOf(sets, Math.max(root.number + 1, 2 * sets.length));
      lists = Arrays.copyOf(lists, sets.length);
    }
    Demand top = isKnown(root, root.isOrdered) ? null : new Demand(root, root.isOrdered, null);
    while (top != null) {
      Node node = top.node;
      if (top.ready == node.order.length) {
        Rows rows = compute(node, top.asList);
        (top.asList ? lists : sets)[node.number] =
            top.asList || node.operator instanceof Operator.View ? rows : rows.distinct();
        top = top.parent;
        continue;
      }
      int index = node.order[top.ready];
      Node input = node.inputs.get(index);
      boolean asList = node.readsList(index, top.asList);
      if (!isKnown(input, asList)) {
        top = new Demand(input, asList, top);
      } else if (rows(input, asList).size == 0 && node.needsRowsIn(index)) {
        lists[node.number] = sets[node.number] = noRows(node);
        top = top.parent;
      } else {
        top.ready++;
      }
    }
    return new Table(rows(root, root.isOrdered), !root.isOrdered, root.types, pool);
  }

  private boolean isKnown(Node node, boolean asList) {
    return lists[node.number] != null || (!asList && sets[node.number] != null);
  }

  void find(Extractor extractor, Matches.Sink sink) {
    matchers.apply(extractor).find(pool.document.subject(), sink);
  }

  private Rows rows(Node node, boolean asList) {
    if (!asList && sets[node.number] == null) {
      sets[node.number] = rows(node, true).copy().distinct();
    }
    return requireNonNull((asList ? lists : sets)[node.number]);
  }

  /** Unless {@code asList}, the caller sorts the rows in place. */
  private Rows compute(Node node, boolean asList) {
    Operator operator = node.operator;
    IntFunction<Rows> inputs = index -> rows(node.inputs.get(index), node.readsList(index, asList));
    Supplier<Rows> input = () -> inputs.apply(0);
    Rows result =
        switch (node.kind) {
          case VIEW -> input.get();
          case DOCUMENT ->
              fill(node, out -> out.add(new long[] {Cells.span(0, pool.document.subject().to)}, 0));
          case SCAN -> scan(node, ((Operator.Scan) operator).extractor());
          case EXTRACT -> fill(node, out -> extract((Operator.Extract) operator, input.get(), out));
          case PROJECT -> fill(node, out -> project((Operator.Project) operator, input.get(), out));
          case JOIN -> new Joiner(expressions, () -> noRows(node)).join(node.steps, inputs);
          case UNION ->
              fill(
                  node,
                  out -> {
                    for (int i = 0; i < node.inputs.size(); i++) {
                      addFirst(Integer.MAX_VALUE, inputs.apply(i), out);
                    }
                  });
          case MINUS ->
              fill(node, out -> minus(node.types, input.get(), inputs.apply(1), asList, out));
          case CONSOLIDATE -> consolidate(node, input.get(), asList);
          case TABLE -> fill(node, out -> outside.table((Operator.Table) operator, out));
          case EXTERNAL -> fill(node, out -> outside.external((Operator.External) operator, out));
          case TABLE_CALL ->
              fill(node, out -> outside.call((Operator.TableCall) operator, inputs, out));
          case DETAG ->
              fill(node, out -> outside.detag((Operator.Detag) operator, input.get(), out));
          case SPLIT ->
              fill(
                  node,
                  out ->
                      new Splitter((Operator.Split) operator, expressions, out).split(input.get()));
          case BLOCKS ->
              fill(
                  node,
                  out -> blocks((Operator.Blocks) operator, input.get().copy().sorted(), out));
          case GROUP ->
              fill(
                  node,
                  out ->
                      new Grouper(input.get(), node.inputs.get(0).types, pool)
                          .group((Operator.Group) operator, out));
          case ORDER ->
              new Grouper(input.get(), node.types, pool)
                  .ordered(((Operator.Order) operator).keys());
          case LIMIT ->
              fill(node, out -> addFirst(((Operator.Limit) operator).rows(), input.get(), out));
        };
    boolean isUnordered =
        operator instanceof Operator.Scan
            || operator instanceof Operator.Extract
            || operator instanceof Operator.Split
            || (operator instanceof Operator.Join && operator.inputs().size() > 1);
    return asList && isUnordered ? result.sorted() : result;
  }

  private boolean isShared(Extractor extractor) {
    return extractor instanceof Lookup lookup && engine.dictionaries(lookup).indexOf(lookup) >= 0;
  }

  /**
   * The matches in the document, out of one pass for all dictionaries; or null if there are none.
   */
  private @Nullable Rows shared(Lookup lookup) {
    Dictionaries group = engine.dictionaries(lookup);
    List<@Nullable Rows> found = looked.get(group);
    if (found == null) {
      found = group.find(pool.document.subject(), () -> new Rows(1, maxRows, lookup.range(), pool));
      looked.put(group, found);
    }
    return found.get(group.indexOf(lookup));
  }

  private Rows scan(Node node, Extractor extractor) {
    if (isShared(extractor)) {
      Rows rows = shared((Lookup) extractor);
      return rows != null ? rows : noRows(node);
    }
    Rows out = noRows(node);
    find(extractor, cells -> out.add(cells, 0));
    return out;
  }

  private Rows noRows(Node node) {
    return new Rows(node.types.size(), maxRows, node.operator.range(), pool);
  }

  private Rows fill(Node node, Consumer<Rows> filler) {
    Rows out = noRows(node);
    filler.accept(out);
    return out;
  }

  private static void addFirst(int count, Rows rows, Rows out) {
    for (int row = 0; row < Math.min(count, rows.size); row++) {
      out.add(rows, row);
    }
  }

  private Rows consolidate(Node node, Rows input, boolean asList) {
    Operator.Consolidate operator = (Operator.Consolidate) node.operator;
    Rows kept =
        fill(
            node,
            new Consolidator(
                    operator,
                    node.readsList(0, asList) ? input.copy().sorted() : input,
                    expressions)
                ::keepIn);
    return asList
        ? kept.listedBy(
            (a, b) -> pool.compare(kept.get(a, operator.target()), kept.get(b, operator.target())))
        : kept;
  }

  private void extract(Operator.Extract extract, Rows input, Rows out) {

    long[] row = new long[out.width];
    for (int r = 0; r < input.size; r++) {
      long target = input.get(r, extract.column());
      input.copyTo(r, row, 0);
      if (target == Cells.span(0, pool.document.subject().to) && isShared(extract.extractor())) {
        Rows found = shared((Lookup) extract.extractor());
        for (int match = 0; found != null && match < found.size; match++) {
          row[input.width] = found.cells[match];
          out.add(row, 0);
        }
      } else if (target >= 0) {
        int base = pool.textOf(target).base();
        matchers
            .apply(extract.extractor())
            .find(
                expressions.subject(target),
                cells -> {
                  for (int c = input.width; c < row.length; c++) {
                    long cell = cells[c - input.width];
                    row[c] = cell < 0 ? cell : cell + Cells.span(base, base);
                  }
                  out.add(row, 0);
                });
      }
    }
  }

  private void project(Operator.Project project, Rows input, Rows out) {
    long[] row = new long[out.width];
    for (int r = 0; r < input.size; r++) {
      for (int c = 0; c < row.length; c++) {
        row[c] = expressions.value(project.columns().get(c), input.cells, r * input.width);
      }
      out.add(row, 0);
    }
  }

  /**
   * Two sorted sets are merged. A list is not sorted, and equal texts may be different cells, so
   * those go by value.
   */
  private void minus(List<Type> types, Rows left, Rows right, boolean asList, Rows out) {
    boolean byValue = asList || types.contains(Type.TEXT);
    Set<List<@Nullable Object>> values = new HashSet<>();
    for (int r = 0; byValue && r < right.size; r++) {
      values.add(pool.values(right, r, types));
    }
    for (int l = 0, r = 0; l < left.size; l++) {
      while (!byValue && r < right.size && left.compare(l, right, r) > 0) {
        r++;
      }
      if (byValue
          ? !values.contains(pool.values(left, l, types))
          : r == right.size || left.compare(l, right, r) != 0) {
        out.add(left, l);
      }
    }
  }

  /** A block never passes over a span, and counts those that overlap or are equal. */
  private void blocks(Operator.Blocks blocks, Rows spans, Rows out) {
    long[] block = new long[1];
    for (int first = 0; first < spans.size; first++) {
      block[0] = spans.cells[first];
      for (int last = first;
          block[0] != Cells.NULL && last < spans.size && last - first < blocks.max();
          last++) {
        long next = spans.cells[last];
        if (!expressions.together(block[0], next)
            || expressions.distance(block[0], next, blocks.inTokens()) > blocks.separation()) {
          break;
        }
        block[0] =
            Cells.span(Cells.begin(block[0]), Math.max(Cells.end(block[0]), Cells.end(next)));
        if (last - first + 1 >= blocks.min()) {
          out.add(block, 0);
        }
      }
    }
  }
}
