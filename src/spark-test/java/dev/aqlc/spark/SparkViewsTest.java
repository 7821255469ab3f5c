package dev.aqlc.spark;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.aqlc.Cleaner;
import dev.aqlc.DocumentData;
import dev.aqlc.Externals;
import dev.aqlc.Program;
import dev.aqlc.RefusedException;
import dev.aqlc.View;
import dev.aqlc.cli.Cli;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkViewsTest {
  private static final String DATES = "samples/discharge/stable/dates.aql";
  private static final Path RECORDS = Path.of("samples/discharge/records");

  private static SparkSession spark;
  private static Dataset<Row> documents;
  private static View view;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.log.level", "ERROR")
            .getOrCreate();
    documents =
        spark
            .createDataFrame(
                new Corpus(RECORDS)
                    .entries(note -> {}).stream()
                        .map(entry -> RowFactory.create(entry.name(), Programs.read(entry.path())))
                        .toList(),
                StructType.fromDDL("doc string, text string"))
            .repartition(3);
    view = Program.compile(Path.of(DATES)).view("Dates");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void theJobGivesTheRowsOfTheCommand(@TempDir Path folder) {
    documents.write().parquet(folder.resolve("in").toString());
    ExtractJob.main(
        new String[] {
          DATES, "Dates", folder.resolve("in").toString(), folder.resolve("out").toString()
        });
    List<JsonElement> rows =
        spark
            .read()
            .parquet(folder.resolve("out").toString())
            .selectExpr("doc", "'Dates' as view", "cells")
            .toJSON()
            .collectAsList()
            .stream()
            .map(JsonParser::parseString)
            .toList();
    assertThat(rows).isNotEmpty();
    assertThat(rows)
        .containsExactlyElementsIn(
            Cli.run("extract", DATES, RECORDS, "--format", "jsonl")
                .out()
                .lines()
                .map(JsonParser::parseString)
                .toList());
  }

  @Test
  void statementsSeeTheKeyAndTheOtherColumns() {
    Cleaner cleaner =
        Program.compile(Path.of("samples/notes/deidentify.aql"))
            .with(Externals.none().withKey(new byte[] {1}))
            .cleaner();
    String text = "Dr. Roe, 03/14/2021, 202-555-0143";
    List<Row> rows =
        SparkViews.clean(
                cleaner,
                spark.createDataFrame(
                    List.of(
                        RowFactory.create("a", text, "A17"), RowFactory.create("b", text, null)),
                    StructType.fromDDL("doc string, text string, patient string")))
            .orderBy("doc")
            .collectAsList();
    assertThat(rows.get(0).getString(1))
        .isEqualTo(cleaner.with(DocumentData.none().withColumn("patient", "A17")).clean(text));
    assertThat(rows.get(0).getString(1))
        .matches("Dr\\. PERSON\\d{6}, \\d\\d/\\d\\d/202\\d, \\[PHONE]");
    assertThat(rows.get(1).isNullAt(1)).isTrue();
    assertThat(rows.get(1).getList(2).toString()).contains("patient");
  }

  @Test
  void editsGiveTheDocumentsOfTheCommand(@TempDir Path folder) {
    assertThat(
            Cli.run("clean", DATES, RECORDS, "--out", folder, "--rewrite", "day", "/", "-").exit())
        .isEqualTo(0);
    List<Row> cleaned =
        SparkViews.apply(view, documents, edits("replace(cells.day.text, '/', '-')"))
            .collectAsList();
    assertThat(cleaned).hasSize(4);
    cleaned.forEach(
        row ->
            assertThat(row.getString(1))
                .isEqualTo(Programs.read(folder.resolve(row.getString(0)))));
  }

  @Test
  void aRefusedDocumentHasNoText() {
    Row outside = SparkViews.apply(view, documents, edits("'soon'")).first();
    assertThat(outside.isNullAt(1)).isTrue();
    assertThat(outside.<String>getList(2).get(0)).contains("outside the domain");
    Row stale =
        SparkViews.apply(
                view, documents.selectExpr("doc", "concat(text, ' ') as text"), edits("'20000101'"))
            .first();
    assertThat(stale.<String>getList(2).get(0)).contains("has changed");
  }

  @Test
  void anUnstableViewIsRefusedOnTheDriver() {
    View unstable =
        Program.compile(Path.of("samples/discharge/unstable/abbreviations.aql")).view("Terms");
    assertThrows(RefusedException.class, () -> SparkViews.apply(unstable, documents, edits("''")));
  }

  private static Dataset<Row> edits(String value) {
    return SparkViews.extract(view, documents)
        .selectExpr(
            "doc",
            "digest",
            "'day' as column",
            "cells.day.begin",
            "cells.day.end",
            "cells.day.text as old",
            value + " as value");
  }
}
