package dev.aqlc.spark;

import dev.aqlc.Program;
import dev.aqlc.View;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/**
 * A job for {@code spark-submit}: reads Parquet with {@code doc} and {@code text}, and writes a
 * view's rows as Parquet.
 */
public final class ExtractJob {
  private ExtractJob() {}

  /** Takes a program on the driver's disk, the name of a view, the input and the output. */
  public static void main(String[] args) {
    if (args.length != 4) {
      throw new IllegalArgumentException("usage: ExtractJob PROGRAM VIEW INPUT OUTPUT");
    }
    View view = Program.compile(Path.of(args[0])).view(args[1]);
    SparkSession spark = SparkSession.builder().appName("aqlc " + view.name()).getOrCreate();
    SparkViews.extract(view, spark.read().parquet(args[2])).write().parquet(args[3]);
  }
}
