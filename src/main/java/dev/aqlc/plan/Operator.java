package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A node of the plan. Each gives a set of rows. Views share nodes, so the plan is a DAG, and
 * operators are compared by identity: key maps with {@link IdentityHashMap}.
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
    VIEW
  }

  Kind kind();

  SourceRange range();

  List<Type> types();

  List<Operator> inputs();

  default int width() {
    return types().size();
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
   * kept: columns are compared in order, and nulls come before constants, and those before spans.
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
}
