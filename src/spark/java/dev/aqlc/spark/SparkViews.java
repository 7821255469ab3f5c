package dev.aqlc.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.struct;

import dev.aqlc.Cell;
import dev.aqlc.Cleaner;
import dev.aqlc.DocumentData;
import dev.aqlc.Edit;
import dev.aqlc.RefusedException;
import dev.aqlc.View;
import dev.aqlc.source.Digests;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Extraction and write-back over a Dataset of documents, which has the string columns {@code doc}
 * and {@code text}. Documents are independent, so each is handled where it lies.
 */
public final class SparkViews {
  private static final StructType CELL =
      new StructType()
          .add("begin", DataTypes.IntegerType)
          .add("end", DataTypes.IntegerType)
          .add("text", DataTypes.StringType);
  private static final StructType APPLIED =
      new StructType()
          .add("doc", DataTypes.StringType)
          .add("text", DataTypes.StringType)
          .add("refusals", DataTypes.createArrayType(DataTypes.StringType));

  private SparkViews() {}

  /**
   * A view's rows, as {@code doc}, the {@code digest} of its text, and {@code cells}: a struct with
   * {@code begin}, {@code end} and {@code text} for each column of the view.
   */
  public static Dataset<Row> extract(View view, Dataset<Row> documents) {
    StructType cells = new StructType();
    for (String column : view.columns()) {
      cells = cells.add(column, CELL);
    }
    StructType schema =
        new StructType()
            .add("doc", DataTypes.StringType)
            .add("digest", DataTypes.StringType)
            .add("cells", cells);
    FlatMapFunction<Row, Row> rows =
        document -> {
          List<dev.aqlc.Row> found =
              document.isNullAt(1) ? List.of() : view.extract(document.getString(1));
          String digest = found.isEmpty() ? "" : Digests.of(document.getString(1));
          return found.stream()
              .map(
                  row ->
                      RowFactory.create(
                          document.getString(0),
                          digest,
                          RowFactory.create(
                              view.columns().stream()
                                  .map(column -> cell(row.get(column)))
                                  .toArray())))
              .iterator();
        };
    return documents.select("doc", "text").flatMap(rows, Encoders.row(schema));
  }

  /**
   * Writes edits into the documents, with the checks of {@link View#apply(String, Collection)}. The
   * result has every document as {@code doc}, {@code text} and {@code refusals}. Where any edit of
   * a document is refused, {@code text} is null, so that it cannot pass for a cleaned one.
   *
   * @param edits the columns {@code doc}, {@code digest}, {@code column}, {@code begin}, {@code
   *     end}, {@code old} and {@code value}
   * @throws RefusedException at once, if the view is not stable and does not allow that
   */
  public static Dataset<Row> apply(View view, Dataset<Row> documents, Dataset<Row> edits) {
    view.apply("", List.of());
    View checked = view.allowingUnstable();
    Dataset<Row> batches =
        edits
            .groupBy("doc")
            .agg(
                collect_list(
                        struct(
                            col("digest"),
                            col("column"),
                            col("begin").cast("int"),
                            col("end").cast("int"),
                            col("old"),
                            col("value")))
                    .as("edits"));
    MapFunction<Row, Row> rewrite =
        row ->
            rewrite(
                checked,
                row.getString(0),
                row.getString(1),
                row.isNullAt(2) ? List.of() : row.getList(2));
    return documents
        .select("doc", "text")
        .join(batches, "doc", "full_outer")
        .map(rewrite, Encoders.row(APPLIED));
  }

  /**
   * Runs a program's statements on each document. The result is like that of {@link #apply}. The
   * further columns of the Dataset that hold texts, numbers or truth values become columns of
   * {@code Document}.
   *
   * @throws RefusedException at once, if a statement is not stable and that is not allowed
   */
  public static Dataset<Row> clean(Cleaner cleaner, Dataset<Row> documents) {
    cleaner.requireStable();
    Cleaner checked = cleaner.allowingUnstable();
    String[] columns = documents.columns();
    MapFunction<Row, Row> clean =
        row -> {
          String name = row.getAs("doc");
          String text = row.getAs("text");
          if (text == null) {
            return RowFactory.create(name, null, new String[0]);
          }
          DocumentData data =
              name == null ? DocumentData.none() : DocumentData.none().withColumn("label", name);
          for (int i = 0; i < columns.length; i++) {
            Object value = row.get(i);
            if (!columns[i].equals("text")
                && (value instanceof String
                    || value instanceof Number
                    || value instanceof Boolean)) {
              data = data.withColumn(columns[i], value.toString());
            }
          }
          try {
            return RowFactory.create(name, checked.with(data).clean(text), new String[0]);
          } catch (RefusedException e) {
            return refused(name, e.reasons());
          } catch (IllegalArgumentException | IllegalStateException e) {
            return refused(name, List.of(String.valueOf(e.getMessage())));
          }
        };
    return documents.map(clean, Encoders.row(APPLIED));
  }

  private static Row rewrite(View view, String name, @Nullable String text, List<Row> edits) {
    if (edits.isEmpty()) {
      return RowFactory.create(name, text, new String[0]);
    }
    if (text == null) {
      return refused(name, List.of("there is no such document"));
    }
    if (edits.stream().anyMatch(Row::anyNull)) {
      return refused(name, List.of("an edit has a null field"));
    }
    String digest = Digests.of(text);
    if (edits.stream().anyMatch(edit -> !digest.equals(edit.getString(0)))) {
      return refused(name, List.of("the document has changed since the extraction"));
    }
    try {
      return RowFactory.create(
          name,
          view.apply(
              text,
              edits.stream()
                  .map(
                      e ->
                          new Edit(
                              e.getString(1),
                              e.getInt(2),
                              e.getInt(3),
                              e.getString(4),
                              e.getString(5)))
                  .toList()),
          new String[0]);
    } catch (RefusedException e) {
      return refused(name, e.reasons());
    } catch (IllegalArgumentException e) {
      return refused(name, List.of(String.valueOf(e.getMessage())));
    }
  }

  private static Row refused(String name, List<String> reasons) {
    return RowFactory.create(name, null, reasons.toArray(new String[0]));
  }

  private static @Nullable Row cell(@Nullable Cell cell) {
    return cell == null
        ? null
        : cell.isSpan()
            ? RowFactory.create(cell.begin(), cell.end(), cell.text())
            : RowFactory.create(null, null, cell.text());
  }
}
