package dev.aqlc.testing;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.stability.Judgement;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compiles and checks programs for tests. */
public final class Programs {
  public static final Path CASES = Path.of("src/test/resources/cases");

  private Programs() {}

  public static Plan plan(String text) {
    Plan plan = Binder.compile("test.aql", text);
    assertWithMessage(text)
        .that(plan.errors().stream().map(Diagnostic::message).toList())
        .isEmpty();
    return plan;
  }

  public static Output output(String text) {
    return plan(text).outputs().get(0);
  }

  /** A program whose one view returns group 1 as x. */
  public static String extracting(String form, String regex) {
    return "create view V as extract "
        + form
        + " /"
        + regex
        + "/ on D.text return group 1 as x from Document D;\noutput view V;\n";
  }

  public static Judgement check(String text) {
    return check(text, new CheckOptions(false, Budget.DEFAULT, true, true));
  }

  public static Judgement check(String text, CheckOptions options) {
    Plan plan = plan(text);
    return new Checker(plan, options).check(plan.outputs().get(0));
  }

  public static Table extract(Output output, String document) {
    return new Engine(List.of(output.view()), Engine.DEFAULT_MAX_ROWS)
        .extract(output.view(), document);
  }

  public static Set<List<Object>> rows(Table table) {
    return IntStream.range(0, table.size()).mapToObj(table::row).collect(Collectors.toSet());
  }

  public static String read(Path file) {
    return TextFile.readText(file, Integer.MAX_VALUE - 16);
  }

  /** The number of tries of a property, which {@code -Daqlc.tries} overrides for a long run. */
  public static int tries(int usual) {
    return Integer.getInteger("aqlc.tries", usual);
  }
}
