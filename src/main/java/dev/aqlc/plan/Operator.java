package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Query;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node of the plan. Each gives a set of rows or, to an operator that {@linkplain #countsRows
 * counts them}, a list with duplicates. Views share nodes, so the plan is a DAG, and operators are
 * compared by identity: key maps with {@link IdentityHashMap}.
 */
public sealed interface Operator {
  /**
   * One for each record. Dispatch with a switch expression on it, so that the build fails wherever
   * a new record is not handled.
   */
  enum Kind {
    DOCUMENT,
    SCAN,
    EXTRACT,
    JOIN,
    PROJECT,
    UNION,
    MINUS,
    CONSOLIDATE,
    VIEW,
    TABLE,
    EXTERNAL,
    TABLE_CALL,
    DETAG,
    SPLIT,
    BLOCKS,
    GROUP,
    ORDER,
    LIMIT
  }

  Kind kind();

  SourceRange range();

  List<Type> types();

  List<Operator> inputs();

  default int width() {
    return types().size();
  }

  /** A scalar for each of its columns, in order. */
  default List<Scalar> fields(SourceRange range) {
    return Project.of(this, IntStream.range(0, width()), range).columns();
  }

  /** Whether its set of rows depends on the duplicates or the order in its inputs. */
  default boolean countsRows() {
    return switch (kind()) {
      case GROUP, LIMIT, BLOCKS, TABLE_CALL -> true;
      case CONSOLIDATE -> ((Consolidate) this).policy() == Policy.OVERLAP_ORDERED;
      case DOCUMENT,
          SCAN,
          EXTRACT,
          JOIN,
          PROJECT,
          UNION,
          MINUS,
          VIEW,
          TABLE,
          EXTERNAL,
          DETAG,
          SPLIT,
          ORDER ->
          false;
    };
  }

  /** An operator with one input. */
  sealed interface Unary extends Operator {
    Operator input();

    @Override
    default List<Operator> inputs() {
      return List.of(input());
    }
  }

  /** One row: the text of the document. */
  record Document(SourceRange range) implements Operator {
    @Override
    public Kind kind() {
      return Kind.DOCUMENT;
    }

    @Override
    public List<Type> types() {
      return List.of(Type.DOCUMENT);
    }

    @Override
    public List<Operator> inputs() {
      return List.of();
    }
  }

  /** The matches of an extractor in the document. */
  record Scan(Extractor extractor) implements Operator {
    @Override
    public Kind kind() {
      return Kind.SCAN;
    }

    @Override
    public SourceRange range() {
      return extractor.range();
    }

    @Override
    public List<Type> types() {
      return Collections.nCopies(extractor.variables().size(), Type.SPAN);
    }

    @Override
    public List<Operator> inputs() {
      return List.of();
    }
  }

  /** Each row, followed by each match in one of its spans, which is read as a text of its own. */
  record Extract(Operator input, int column, Extractor extractor) implements Operator {
    @Override
    public Kind kind() {
      return Kind.EXTRACT;
    }

    @Override
    public SourceRange range() {
      return extractor.range();
    }

    @Override
    public List<Type> types() {
      return Stream.concat(input.types().stream(), new Scan(extractor).types().stream()).toList();
    }

    @Override
    public List<Operator> inputs() {
      return List.of(input);
    }
  }

  /**
   * The rows of the inputs side by side, where all filters hold: the paper's join and selection.
   */
  record Join(List<Operator> inputs, List<Filter> filters, SourceRange range) implements Operator {
    @Override
    public Kind kind() {
      return Kind.JOIN;
    }

    @Override
    public List<Type> types() {
      return inputs.stream().flatMap(input -> input.types().stream()).toList();
    }
  }

  /** Projection and renaming, and computed columns. */
  record Project(Operator input, List<Scalar> columns, SourceRange range) implements Operator {
    @Override
    public Kind kind() {
      return Kind.PROJECT;
    }

    @Override
    public List<Type> types() {
      return columns.stream().map(Scalar::type).toList();
    }

    @Override
    public List<Operator> inputs() {
      return List.of(input);
    }

    /** Keeps the given columns. */
    public static Project of(Operator input, IntStream columns, SourceRange range) {
      List<Type> types = input.types();
      return new Project(
          input,
          columns.<Scalar>mapToObj(c -> new Scalar.Field(c, types.get(c), range)).toList(),
          range);
    }
  }

  record Union(List<Operator> inputs, List<Type> types, SourceRange range) implements Operator {
    @Override
    public Kind kind() {
      return Kind.UNION;
    }
  }

  record Minus(Operator left, Operator right, List<Type> types, SourceRange range)
      implements Operator {
    @Override
    public Kind kind() {
      return Kind.MINUS;
    }

    @Override
    public List<Operator> inputs() {
      return List.of(left, right);
    }
  }

  /**
   * Drops rows by how the spans in column {@code target} overlap. Of rows that tie, the least is
   * kept (under RetainLast, the greatest): columns are compared in order, and nulls come before
   * constants, and those before spans.
   *
   * @param priority the column that ranks spans with one beginning, or -1
   */
  record Consolidate(
      Operator input,
      int target,
      Policy policy,
      int priority,
      boolean descending,
      SourceRange range)
      implements Operator {
    @Override
    public Kind kind() {
      return Kind.CONSOLIDATE;
    }

    @Override
    public List<Type> types() {
      return input.types();
    }

    @Override
    public List<Operator> inputs() {
      return List.of(input);
    }
  }

  /** A named view, with the rows of its body. */
  record View(
      String name,
      List<Column> columns,
      Operator body,
      List<Assumption> assumptions,
      SourceRange range)
      implements Operator {
    @Override
    public Kind kind() {
      return Kind.VIEW;
    }

    @Override
    public List<Type> types() {
      return columns.stream().map(Column::type).toList();
    }

    @Override
    public List<Operator> inputs() {
      return List.of(body);
    }

    public List<String> columnNames() {
      return columns.stream().map(Column::name).toList();
    }
  }

  /** The same rows of constants in every document. */
  record Table(
      List<List<Object>> rows, List<Type> types, @Nullable Missing missing, SourceRange range)
      implements Operator {
    @Override
    public Kind kind() {
      return Kind.TABLE;
    }

    @Override
    public List<Operator> inputs() {
      return List.of();
    }
  }

  /**
   * Rows from the document's {@link Metadata}: those of the external view with this name or, if
   * there is no name, one row with a column of {@code Document}.
   */
  record External(@Nullable String name, List<Column> columns, SourceRange range)
      implements Operator {
    @Override
    public Kind kind() {
      return Kind.EXTERNAL;
    }

    /** For a column of {@code Document} that was not given. */
    public CannotEvaluate lacksValue() {
      String column = columns.get(0).name();
      return new CannotEvaluate(
          "the column `" + column + "` of `Document` has no value",
          "give it with `--column "
              + column
              + "=VALUE` or `--metadata`, or in each record as a field that is not null");
    }

    @Override
    public List<Type> types() {
      return columns.stream().map(Column::type).toList();
    }

    @Override
    public List<Operator> inputs() {
      return List.of();
    }
  }

  /**
   * The rows that a user-defined function gives. Each input is one argument: a table, or one row
   * with one value.
   *
   * @param tables the indexes of the inputs that are tables
   */
  record TableCall(
      UserFunction function,
      List<Operator> inputs,
      Set<Integer> tables,
      boolean nullOnNull,
      List<Type> types,
      SourceRange range)
      implements Operator {
    @Override
    public Kind kind() {
      return Kind.TABLE_CALL;
    }
  }

  /**
   * For each text in a column, that text without its markup or, for one of the statement's
   * elements, its attributes and its span in that text.
   */
  record Detag(Operator input, int column, Query.Detag syntax) implements Unary {
    @Override
    public Kind kind() {
      return Kind.DETAG;
    }

    @Override
    public SourceRange range() {
      return syntax.range();
    }

    @Override
    public List<Type> types() {
      return syntax.shown() < 0
          ? List.of(Type.DOCUMENT)
          : Stream.concat(
                  syntax.elements().get(syntax.shown()).attributes().stream()
                      .map(attribute -> Type.TEXT),
                  Stream.of(Type.SPAN))
              .toList();
    }
  }

  /** From rows of a target and a split point, the rows of a target and one of its pieces. */
  record Split(Operator input, boolean retainsLeft, boolean retainsRight, SourceRange range)
      implements Unary {
    @Override
    public Kind kind() {
      return Kind.SPLIT;
    }

    @Override
    public List<Type> types() {
      return List.of(Type.SPAN, Type.SPAN);
    }
  }

  /**
   * From one column of spans in order, the spans that cover {@code min} to {@code max} of them in a
   * row, where each begins at most {@code separation} after all before it have ended.
   */
  record Blocks(
      Operator input, int min, int max, int separation, boolean inTokens, SourceRange range)
      implements Unary {
    @Override
    public Kind kind() {
      return Kind.BLOCKS;
    }

    @Override
    public List<Type> types() {
      return List.of(Type.SPAN);
    }
  }

  /** An aggregate of a column. */
  record Aggregation(Aggregate function, int column, Type type, SourceRange range) {}

  /**
   * For each value of the keys, the first row that has it, followed by the aggregates of all that
   * do. Without keys there is always one row.
   */
  record Group(
      Operator input, List<Integer> keys, List<Aggregation> aggregations, SourceRange range)
      implements Unary {
    @Override
    public Kind kind() {
      return Kind.GROUP;
    }

    @Override
    public List<Type> types() {
      return Stream.concat(input.types().stream(), aggregations.stream().map(Aggregation::type))
          .toList();
    }
  }

  /** The same rows, listed by the values of some columns. Rows that tie keep their order. */
  record Order(Operator input, List<Integer> keys, SourceRange range) implements Unary {
    @Override
    public Kind kind() {
      return Kind.ORDER;
    }

    @Override
    public List<Type> types() {
      return input.types();
    }
  }

  /** The first rows of the list. */
  record Limit(Operator input, int rows, SourceRange range) implements Unary {
    @Override
    public Kind kind() {
      return Kind.LIMIT;
    }

    @Override
    public List<Type> types() {
      return input.types();
    }
  }
}
