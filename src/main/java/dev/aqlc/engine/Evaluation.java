package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Type;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of operators in one document. An operator is evaluated after its inputs, as a sorted set
 * or as a list.
 *
 * <p>A list has SystemT's duplicates. Its order is that of the input, with the operands of a union
 * one after another; matches, joins and pieces are sorted, and what is consolidated is in the order
 * of its targets.
 */
final class Evaluation {
  private final CellPool pool;
  private final int maxRows;
  private final Function<Extractor, Matches> matchers;
  private final Expressions expressions;
  private final OutsideRows outside;
  private final IdentityHashMap<Operator, Rows> sets = new IdentityHashMap<>();
  private final IdentityHashMap<Operator, Rows> lists = new IdentityHashMap<>();

  Evaluation(
      CellPool pool, int maxRows, Function<Extractor, Matches> matchers, boolean runsUserCode) {
    this.pool = pool;
    this.maxRows = maxRows;
    this.matchers = matchers;
    this.expressions = new Expressions(pool, matchers, runsUserCode);
    this.outside = new OutsideRows(expressions);
  }

  Table table(Operator root, Schedule schedule) {
    for (Operator operator : schedule.bottomUp()) {
      if (schedule.listed().contains(operator) && !lists.containsKey(operator)) {
        lists.put(operator, compute(operator, true));
      } else if (!lists.containsKey(operator) && !sets.containsKey(operator)) {
        sets.put(
            operator,
            operator instanceof Operator.View view
                ? set(view.body())
                : compute(operator, false).distinct());
      }
    }
    return new Table(
        schedule.isOrdered() ? list(root) : set(root), !schedule.isOrdered(), root.types(), pool);
  }

  void find(Extractor extractor, Matches.Sink sink) {
    matchers.apply(extractor).find(pool.document.subject(), sink);
  }

  private Rows set(Operator operator) {
    return sets.computeIfAbsent(operator, key -> list(key).copy().distinct());
  }

  private Rows list(Operator operator) {
    return requireNonNull(lists.get(operator));
  }

  /** Unless {@code asList}, the caller sorts the rows in place. */
  private Rows compute(Operator operator, boolean asList) {
    Function<Operator, Rows> rows = asList || operator.countsRows() ? this::list : this::set;
    Supplier<Rows> input = () -> rows.apply(operator.inputs().get(0));
    Rows result =
        switch (operator.kind()) {
          case VIEW -> input.get();
          case DOCUMENT ->
              fill(
                  operator,
                  out -> out.add(new long[] {Cells.span(0, pool.document.subject().to)}, 0));
          case SCAN ->
              fill(
                  operator,
                  out -> find(((Operator.Scan) operator).extractor(), cells -> out.add(cells, 0)));
          case EXTRACT ->
              fill(operator, out -> extract((Operator.Extract) operator, input.get(), out));
          case PROJECT ->
              fill(operator, out -> project((Operator.Project) operator, input.get(), out));
          case JOIN ->
              new Joiner(expressions, () -> noRows(operator)).join((Operator.Join) operator, rows);
          case UNION ->
              fill(
                  operator,
                  out ->
                      operator
                          .inputs()
                          .forEach(
                              operand -> addFirst(Integer.MAX_VALUE, rows.apply(operand), out)));
          case MINUS ->
              fill(operator, out -> minus((Operator.Minus) operator, input.get(), asList, out));
          case CONSOLIDATE -> consolidate((Operator.Consolidate) operator, asList);
          case TABLE -> fill(operator, out -> outside.table((Operator.Table) operator, out));
          case EXTERNAL ->
              fill(operator, out -> outside.external((Operator.External) operator, out));
          case TABLE_CALL ->
              fill(operator, out -> outside.call((Operator.TableCall) operator, rows, out));
          case DETAG ->
              fill(operator, out -> outside.detag((Operator.Detag) operator, input.get(), out));
          case SPLIT ->
              fill(
                  operator,
                  out ->
                      new Splitter((Operator.Split) operator, expressions, out)
                          .split(set(operator.inputs().get(0))));
          case BLOCKS ->
              fill(
                  operator,
                  out -> blocks((Operator.Blocks) operator, input.get().copy().sorted(), out));
          case GROUP ->
              fill(
                  operator,
                  out ->
                      new Grouper(input.get(), operator.inputs().get(0).types(), pool)
                          .group((Operator.Group) operator, out));
          case ORDER ->
              new Grouper(input.get(), operator.types(), pool)
                  .ordered(((Operator.Order) operator).keys());
          case LIMIT ->
              fill(operator, out -> addFirst(((Operator.Limit) operator).rows(), input.get(), out));
        };
    boolean isUnordered =
        operator instanceof Operator.Scan
            || operator instanceof Operator.Extract
            || operator instanceof Operator.Split
            || (operator instanceof Operator.Join && operator.inputs().size() > 1);
    return asList && isUnordered ? result.sorted() : result;
  }

  private Rows noRows(Operator operator) {
    return new Rows(operator.width(), maxRows, operator.range(), pool);
  }

  private Rows fill(Operator operator, Consumer<Rows> filler) {
    Rows out = noRows(operator);
    filler.accept(out);
    return out;
  }

  private static void addFirst(int count, Rows rows, Rows out) {
    for (int row = 0; row < Math.min(count, rows.size); row++) {
      out.add(rows, row);
    }
  }

  private Rows consolidate(Operator.Consolidate operator, boolean asList) {
    boolean seesDuplicates =
        operator.countsRows() || (asList && operator.policy() == Policy.CONTAINS_BUT_NOT_EQUAL);
    Rows kept =
        fill(
            operator,
            new Consolidator(
                    operator,
                    seesDuplicates ? list(operator.input()).copy().sorted() : set(operator.input()),
                    expressions)
                ::keepIn);
    return asList
        ? kept.listedBy(
            (a, b) -> pool.compare(kept.get(a, operator.target()), kept.get(b, operator.target())))
        : kept;
  }

  private void extract(Operator.Extract extract, Rows input, Rows out) {
    Matches matcher = matchers.apply(extract.extractor());
    long[] row = new long[out.width];
    for (int r = 0; r < input.size; r++) {
      long target = input.get(r, extract.column());
      if (target >= 0) {
        int base = pool.textOf(target).base();
        input.copyTo(r, row, 0);
        matcher.find(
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
  private void minus(Operator.Minus minus, Rows left, boolean asList, Rows out) {
    Rows right = set(minus.right());
    List<Type> types = minus.types();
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
