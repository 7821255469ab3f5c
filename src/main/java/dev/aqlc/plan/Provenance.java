package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Prov sets: for each column, the variables of extraction formulas that it comes from.
 */
public final class Provenance {
  /**
   * A variable of one use of an extractor or, where there is no extractor, a computed value.
   *
   * @param use tells apart the uses of one extractor
   */
  public record Origin(
      int use, @Nullable Extractor extractor, int variable, List<SourceRange> places) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Origin origin && use == origin.use && variable == origin.variable;
    }

    @Override
    public int hashCode() {
      return 64 * use + variable;
    }
  }

  private final boolean asTree;
  private final IdentityHashMap<Operator, List<Set<Origin>>> shared = new IdentityHashMap<>();
  private final List<Extractor> leaves = new ArrayList<>();
  private final Set<Origin> compared = new LinkedHashSet<>();
  private final Runnable onVisit;
  private final List<Set<Origin>> columns;
  private int computed;

  private Provenance(Operator root, boolean asTree, Runnable onVisit) {
    this.asTree = asTree;
    this.onVisit = onVisit;
    this.columns = visit(root);
  }

  /** Reads the plan as a DAG, in linear time: all uses of a view are one. */
  public static Provenance of(Operator root) {
    return new Provenance(root, false, () -> {});
  }

  /**
   * Reads the plan as the paper's tree, where each use is a leaf. It can be exponential, so each
   * visit is reported.
   */
  public static Provenance ofTree(Operator root, Runnable onVisit) {
    return new Provenance(root, true, onVisit);
  }

  /** Prov of a column of the root. */
  public Set<Origin> column(int column) {
    return columns.get(column);
  }

  /** Where in the source a column's values come from. */
  public List<SourceRange> places(int column) {
    return column(column).stream().flatMap(origin -> origin.places().stream()).distinct().toList();
  }

  /** The extractors, indexed by {@link Origin#use}. */
  public List<Extractor> leaves() {
    return leaves;
  }

  /** The variables whose text a string selection compares. */
  public Set<Origin> compared() {
    return compared;
  }

  private List<Set<Origin>> visit(Operator operator) {
    onVisit.run();
    List<Set<Origin>> known = asTree ? null : shared.get(operator);
    if (known != null) {
      return known;
    }
    List<Set<Origin>> result =
        switch (operator.kind()) {
          case DOCUMENT -> List.of(Set.of(computed(operator.range())));
          case SCAN -> withLeaf(List.of(), ((Operator.Scan) operator).extractor());
          case EXTRACT ->
              withLeaf(visit(operator.inputs().get(0)), ((Operator.Extract) operator).extractor());
          case PROJECT -> project((Operator.Project) operator);
          case UNION -> union(operator);
          case JOIN -> join((Operator.Join) operator);
          case MINUS, CONSOLIDATE, VIEW, ORDER, LIMIT -> visit(operator.inputs().get(0));
          case GROUP ->
              Stream.concat(
                      visit(operator.inputs().get(0)).stream(),
                      ((Operator.Group) operator)
                          .aggregations().stream()
                              .map(aggregation -> Set.of(computed(aggregation.range()))))
                  .toList();
          case TABLE, EXTERNAL, TABLE_CALL, DETAG, SPLIT, BLOCKS ->
              operator.types().stream().map(type -> Set.of(computed(operator.range()))).toList();
        };
    shared.put(operator, result);
    return result;
  }

  private List<Set<Origin>> project(Operator.Project project) {
    List<Set<Origin>> input = visit(project.input());
    return project.columns().stream().map(scalar -> origins(scalar, input)).toList();
  }

  private List<Set<Origin>> union(Operator union) {
    List<Set<Origin>> result = new ArrayList<>();
    union.types().forEach(type -> result.add(new LinkedHashSet<>()));
    for (Operator input : union.inputs()) {
      List<Set<Origin>> branch = visit(input);
      for (int c = 0; c < branch.size(); c++) {
        result.get(c).addAll(branch.get(c));
      }
    }
    return result;
  }

  private List<Set<Origin>> join(Operator.Join join) {
    List<Set<Origin>> result = new ArrayList<>();
    join.inputs().forEach(input -> result.addAll(visit(input)));
    join.filters().forEach(filter -> follow(filter, result));
    return result;
  }

  /** A natural join makes its two columns one variable. */
  private void follow(Filter filter, List<Set<Origin>> row) {
    if (filter instanceof Filter.Spans spans
        && spans.order() == Filter.Order.EQUALS
        && spans.first() instanceof Scalar.Field a
        && spans.second() instanceof Scalar.Field b) {
      Set<Origin> both = new LinkedHashSet<>(row.get(a.column()));
      both.addAll(row.get(b.column()));
      row.set(a.column(), both);
      row.set(b.column(), both);
    } else if (filter instanceof Filter.SameValue) {
      Scalar.columns(filter.arguments()).stream()
          .forEach(column -> compared.addAll(row.get(column)));
    }
  }

  private Set<Origin> origins(Scalar scalar, List<Set<Origin>> input) {
    return scalar instanceof Scalar.Field field
        ? input.get(field.column())
        : Set.of(computed(scalar.range()));
  }

  private Origin computed(SourceRange range) {
    return new Origin(--computed, null, 0, List.of(range));
  }

  private List<Set<Origin>> withLeaf(List<Set<Origin>> input, Extractor extractor) {
    List<Set<Origin>> row = new ArrayList<>(input);
    for (int v = 0; v < extractor.variables().size(); v++) {
      row.add(Set.of(new Origin(leaves.size(), extractor, v, extractor.places(v))));
    }
    leaves.add(extractor);
    return row;
  }
}
