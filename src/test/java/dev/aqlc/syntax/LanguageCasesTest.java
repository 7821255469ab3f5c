package dev.aqlc.syntax;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.Texts;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the language cases, and holds that they leave out nothing of the grammar or of the docs. */
class LanguageCasesTest {
  private static final Pattern TABLE_ROW = Pattern.compile("\\| (.*) \\| (.*) \\|");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  static List<LanguageCase> cases() throws IOException {
    return LanguageCase.readAll();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void givesItsRowsOrItsOneDiagnostic(LanguageCase example) {
    Plan plan = compile(example);
    List<String> errors = plan.errors().stream().map(Diagnostic::message).toList();
    if (example.code() == null) {
      assertWithMessage(example.title()).that(errors).isEmpty();
      assertWithMessage("%s expects no row", example)
          .that(example.rows().values().stream().flatMap(List::stream).toList())
          .isNotEmpty();
    } else {
      assertWithMessage(example.title()).that(errors).hasSize(1);
      Diagnostic error = plan.errors().get(0);
      assertWithMessage(error.message()).that(error.code()).isEqualTo(example.code());
      assertThat(error.message()).contains(example.phrase());
      assertWithMessage("%s: `%s` is within the marks", example, error.range().text())
          .that(example.exercises(error.range().source().name(), error.range().begin()))
          .isTrue();
    }
    assertWithMessage(example.title())
        .that(plan.outputs().stream().map(LanguageCasesTest::heading).toList())
        .containsExactlyElementsIn(example.rows().keySet());
    for (Output output : plan.outputs()) {
      assertWithMessage("%s: %s", example, output.name())
          .that(written(Programs.extract(output, example.document())))
          .containsExactlyElementsIn(example.rows().get(heading(output)));
    }
  }

  @Test
  void everyBranchOfTheGrammarHasACase() throws IOException {
    GrammarCoverage coverage = new GrammarCoverage();
    for (LanguageCase example : cases()) {
      example
          .files()
          .forEach(
              (name, text) -> {
                if (name.endsWith(".aql")) {
                  coverage.add(text, offset -> example.exercises(name, offset));
                }
              });
    }
    assertWithMessage("no case takes:\n%s", String.join("\n", coverage.missed()))
        .that(coverage.missed().size())
        .isEqualTo(0);
  }

  @Test
  void aBranchCountsOnlyWhereItIsTaken() {
    String alias = "statement, state \\d+: alternative 1, which goes on with 'as'";
    GrammarCoverage coverage = new GrammarCoverage();
    coverage.add("output view V;", offset -> true);
    coverage.add("output view V as 'W';", offset -> false);
    List<String> taken = new ArrayList<>(coverage.missed());
    coverage.add("output view V as 'W';", offset -> true);
    taken.removeAll(coverage.missed());
    assertThat(String.join("\n", taken)).matches(alias);
  }

  @Test
  void everyRowOfTheFeatureTableHasCasesThatUseAllItNames() throws IOException {
    Map<String, String> statuses = featureTable();
    Map<String, String> programs = new HashMap<>();
    for (LanguageCase example : cases()) {
      for (String phrase : example.features()) {
        List<String> rows = statuses.keySet().stream().filter(row -> row.contains(phrase)).toList();
        assertWithMessage("%s: rows with \"%s\"", example, phrase).that(rows).hasSize(1);
        assertWithMessage("%s is left out if its row says so", example)
            .that(example.code() == Code.UNSUPPORTED_CONSTRUCT)
            .isEqualTo(statuses.get(rows.get(0)).equals("left out"));
        programs.merge(rows.get(0), String.join("\n", example.files().values()), String::concat);
      }
    }
    assertThat(programs.keySet()).containsExactlyElementsIn(statuses.keySet());
    programs.forEach(
        (row, text) ->
            assertWithMessage("what no case of \"%s\" uses", row)
                .that(
                    CODE.matcher(row)
                        .results()
                        .map(code -> code.group(1))
                        .filter(code -> !uses(text, code))
                        .toList())
                .isEmpty());
  }

  /** Whether a program has a piece of code, in which {@code ...} stands for part of a statement. */
  private static boolean uses(String program, String code) {
    String regex =
        Arrays.stream(code.split(" \\.\\.\\. "))
            .map(Pattern::quote)
            .collect(joining("[^;]*", "", "(?!\\w)"));
    return Pattern.compile(regex).matcher(program).find();
  }

  /** The status of each row. */
  private static Map<String, String> featureTable() {
    return Programs.read(Path.of("docs/language.md"))
        .lines()
        .dropWhile(line -> !line.equals("| Feature | Status |"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .flatMap(line -> TABLE_ROW.matcher(line).results())
        .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));
  }

  /** The program is the first file. {@code main.aql} gets the shared views too. */
  private static Plan compile(LanguageCase example) {
    Map<String, String> files = example.files();
    String shared = Programs.read(LanguageCase.FOLDER.resolve("shared.aql"));
    files.computeIfPresent(LanguageCase.MAIN, (name, text) -> text + shared);
    Path entry = Path.of(files.keySet().iterator().next());
    return Binder.compile(new ProgramFiles(entry, List.of(entry), List.of()), files);
  }

  private static String heading(Output output) {
    return output.name() + "(" + String.join(", ", output.view().columnNames()) + ")";
  }

  private static List<String> written(Table table) {
    return IntStream.range(0, table.size())
        .mapToObj(
            row ->
                IntStream.range(0, table.row(row).size())
                    .mapToObj(column -> written(table.value(row, column)))
                    .collect(joining(", ")))
        .toList();
  }

  private static String written(Object cell) {
    if (cell instanceof Excerpt span) {
      return span.span().begin() + ":" + Texts.quote(span.text());
    }
    return cell instanceof String text ? Texts.quote(text) : String.valueOf(cell);
  }
}
