package dev.aqlc;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.testing.Folder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** External inputs and registered functions, through the public API. */
class ExternalsTest {
  private static final String WORDS =
      "create view W as extract regex /[a-z]+/ on D.text as w from Document D;";
  private static final String EVERYTHING =
      """
      require document with columns text Text and year Integer;
      create external dictionary Drugs required true;
      create external table Doses (mg Float) required true;
      create external view Zones (s Span, note Text) external_name 'zones';
      create function initial(t Text) return Text external_name 'f.jar:F!f' language java;
      create view Drug as extract dictionary Drugs on D.text as m from Document D;
      select initial(GetText(M.m)) as i, T.mg, D.label, D.year, Z.s, Z.note into V
        from Drug M, Doses T, Document D, Zones Z;
      """;
  private static final Externals EXTERNALS =
      Externals.none()
          .withDictionary("Drugs", List.of("aspirin"))
          .withTable("Doses", List.of(List.of(0.5f)))
          .withFunction("initial", in -> ((String) in.get(0)).substring(0, 1));
  private static final DocumentData DATA =
      DocumentData.none()
          .withColumn("label", "note-17")
          .withColumn("year", 1999)
          .withView("zones", List.of(Map.of("s", new Cell(0, 4, ""))));

  /** The view {@code V} of a program whose function {@code f} has this code. */
  private static View calling(
      String signature, String traits, String statements, AqlFunction code) {
    return Program.compile(
            WORDS
                + "create function f"
                + signature
                + " external_name 'f.jar:F!f' language java "
                + traits
                + ";"
                + statements)
        .with(Externals.none().withFunction("f", code))
        .view("V");
  }

  private static List<Cell> column(View view, String document, String name) {
    return view.extract(document).stream().map(row -> row.get(name)).toList();
  }

  private static Cell value(String text) {
    return new Cell(-1, -1, text);
  }

  @Test
  void everyKindOfInputReachesTheViewAndIsSerialisedWithIt() throws Exception {
    View view = Program.compile(EVERYTHING).with(EXTERNALS).view("V").with(DATA);
    Row row = view.extract("take Aspirin").get(0);
    assertThat(view.columns().stream().map(row::get).toList())
        .containsExactly(
            value("A"), value("0.5"), value("note-17"), value("1999"), new Cell(0, 4, "take"), null)
        .inOrder();

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(view);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertThat(((View) in.readObject()).extract("take Aspirin")).containsExactly(row);
    }
  }

  @Test
  void aViewThatLacksAnInputThrowsAndNamesIt() {
    Program program = Program.compile(EVERYTHING);
    View withoutData = program.with(EXTERNALS).view("V");
    assertThat(withoutData.with(DATA).extract("take aspirin")).hasSize(1);
    assertThat(assertThrows(IllegalStateException.class, () -> withoutData.extract("take aspirin")))
        .hasMessageThat()
        .contains("`year`");
    assertThat(
            assertThrows(
                IllegalStateException.class,
                () -> program.view("V").with(DATA).extract("take aspirin")))
        .hasMessageThat()
        .containsMatch("`(Drugs|Doses|initial)`");
  }

  @Test
  void aMisspeltNameIsRefused() {
    Program program = Program.compile(EVERYTHING);
    Map.of(
            "Drugs",
            EXTERNALS.withDictionary("Drug", List.of()),
            "Doses",
            EXTERNALS.withTable("Dose", List.of()),
            "initial",
            EXTERNALS.withFunction("inital", in -> ""))
        .forEach(
            (name, externals) ->
                assertThat(
                        assertThrows(IllegalArgumentException.class, () -> program.with(externals)))
                    .hasMessageThat()
                    .contains("did you mean `" + name + "`?"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Names", "m.Names"})
  void aNameCanBeGivenWithOrWithoutItsModule(String name) {
    Program program =
        Program.compile(
            Map.of(
                "m/a.aql",
                "module m; create external dictionary Names required true; create view V as extract"
                    + " dictionary Names on D.text as w from Document D; output view V;"),
            List.of("m/a.aql"),
            List.of());
    assertThat(
            column(
                program.with(Externals.none().withDictionary(name, List.of("ann"))).view("m.V"),
                "to Ann",
                "w"))
        .containsExactly(new Cell(3, 6, "Ann"));
  }

  @Test
  void underBothItsNamesADictionaryAddsUpAndATableIsRefused() {
    Program program =
        Program.compile(
            Map.of(
                "m/a.aql",
                """
                module m;
                create external dictionary Names required true;
                create external table T (n Integer) required false;
                create view V as extract dictionary Names on D.text as w from Document D;
                output view V;
                """),
            List.of("m/a.aql"),
            List.of());
    Externals names =
        Externals.none()
            .withDictionary("Names", List.of("ann"))
            .withDictionary("m.Names", List.of("bob"));
    assertThat(column(program.with(names).view("m.V"), "Ann Bob", "w"))
        .containsExactly(new Cell(0, 3, "Ann"), new Cell(4, 7, "Bob"));
    Externals tables = names.withTable("T", List.of()).withTable("m.T", List.of());
    assertThat(assertThrows(IllegalArgumentException.class, () -> program.with(tables)))
        .hasMessageThat()
        .contains("`m.T` is given twice");
  }

  @Test
  void aSpanThatIsReturnedLiesInTheTextOfItsLikeParameter() {
    View view =
        calling(
            "(a Span, b Span) return Span like b",
            "",
            "select f(W.w, 'other') as far, f('other', W.w) as near into V from W;",
            in -> new Cell(((Cell) in.get(1)).begin(), ((Cell) in.get(1)).begin() + 2, "ignored"));
    Row row = view.extract("- word").get(0);
    assertThat(row.get("near")).isEqualTo(new Cell(2, 4, "wo"));
    assertThat(row.otherText("near")).isEmpty();
    assertThat(row.get("far")).isEqualTo(new Cell(0, 2, "ot"));
    assertThat(row.otherText("far")).hasValue("other");
  }

  @Test
  void listsArePassedAndReturned() {
    View view =
        calling(
            "(l ScalarList) return ScalarList like l",
            "",
            "create view L as select List(W.w) as ws from W; select f(L.ws) as rest into V from L;",
            in -> ((List<?>) in.get(0)).subList(1, 3));
    assertThat(view.extract("a b c").get(0).list("rest"))
        .containsExactly(new Cell(2, 3, "b"), new Cell(4, 5, "c"))
        .inOrder();
  }

  @Test
  void aTableFunctionTakesAndGivesRows() {
    View view =
        calling(
            "(t table (w Span) as locator, n Integer) return table (last Span, total Integer)",
            "",
            "select F.last, F.total into V from f(W, 10) F;",
            in -> {
              List<?> rows = (List<?>) in.get(0);
              return List.of(
                  List.of(
                      ((List<?>) rows.get(rows.size() - 1)).get(0),
                      rows.size() * (Integer) in.get(1)));
            });
    assertThat(column(view, "a bc", "last")).containsExactly(new Cell(2, 4, "bc"));
    assertThat(column(view, "a bc", "total")).containsExactly(value("20"));
  }

  @Test
  void aScalarFunctionGetsEveryRowOfItsTables() {
    View view =
        calling(
            "(t table (n Integer, w Span) as locator, e table (w Span) as locator, s Span) return"
                + " Text",
            "",
            """
            select f(Twice, None, W.w) as r into V from W;
            create view Once as select W.w, cast(null as Integer) as n from W;
            create view Twice as (select * from Once) union all (select * from Once);
            create view None as select W.w from W where Equals(1, 2);
            """,
            in -> in.get(0) + " " + in.get(1) + " " + ((Cell) in.get(2)).text());
    List<Object> row = Arrays.asList(null, new Cell(1, 3, "ab"));
    assertThat(column(view, " ab", "r")).containsExactly(value(List.of(row, row) + " [] ab"));
    assertThat(view.extract("")).isEmpty();
  }

  private static View counting(String statement) {
    return calling(
        "(t table (w Span) as locator) return Integer",
        "deterministic",
        statement,
        in -> ((List<?>) in.get(0)).size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select W.*, f(W) as n into V from W where Equals(f(W), 2);",
        "select Max(f(W)) as n into V from W;",
        "select f(W) as n into V from W group by f(W);",
        "create view V as extract f(W) as n, X.w, regex /b/ on X.w as m from W X; output view V;",
        "create view V as extract f(W) as n, pattern <X.w> 'bc' as m from W X; output view V;",
        "create view V as extract f(W) as n, regex /b/ on D.text as m from Document D; output view"
            + " V;",
        "create view V as extract f(W) as n, blocks with count 2 and separation between 0 and 1"
            + " characters on X.w as m from W X; output view V;",
        "select S.n into V from (select f(W) as n from Document D) S;",
        "create view V as extract 2 as n, regex /b/ on D.text as m from Document D having"
            + " Equals(f(W), 2); output view V;"
      })
  void aTableCanBePassedInAnyClause(String statement) {
    assertThat(Set.copyOf(column(counting(statement), "a bc", "n"))).containsExactly(value("2"));
  }

  @Test
  void anExtractionKeepsItsOwnColumnsBesideATable() {
    View view =
        counting(
            "create view V as extract f(W) as n, regex /b/ on D.text as m from Document D; output"
                + " view V;");
    assertThat(column(view, "a bc", "m")).containsExactly(new Cell(2, 3, "b"));
  }

  @Test
  void aTableCanBePassedInTheArgumentOfATableFunction() {
    View view =
        Program.compile(
                """
                create function f(t table (w Span) as locator) return Integer external_name 'f.jar:F!f' language java;
                create function g(n Integer) return table (n Integer) external_name 'f.jar:F!g' language java;
                select G.n into V from g(f(W)) G;
                """
                    + WORDS)
            .with(
                Externals.none()
                    .withFunction("f", in -> ((List<?>) in.get(0)).size())
                    .withFunction("g", in -> List.of(in)))
            .view("V");
    assertThat(column(view, "a b c", "n")).containsExactly(value("3"));
  }

  @Test
  void aTableThatCannotBePassedIsExplained() {
    View view = counting("select f(W) as n, Count(*) as c into V from W;");
    assertThat(assertThrows(IllegalStateException.class, () -> view.extract("b")))
        .hasMessageThat()
        .endsWith("without `group by` or aggregates");
  }

  @Test
  void aTableThatAnEditReachesKeepsItsCallerFromBeingStable() {
    assertThat(counting("select W.w, f(W) as n into V from W;").check().verdict().passes())
        .isFalse();
  }

  @Test
  void aViewCannotPassItself() {
    assertThat(
            assertThrows(CompileException.class, () -> counting("select f(V) as w into V from W;")))
        .hasMessageThat()
        .contains("in terms of itself");
  }

  @Test
  void theDeclarationSaysWhetherNullReachesTheFunction() {
    String select = "select f(cast(null as Text)) as r into V from W;";
    assertThat(
            column(
                calling(
                    "(t Text) return Text",
                    "called on null input",
                    select,
                    in -> "got " + in.get(0)),
                "a",
                "r"))
        .containsExactly(value("got null"));
    assertThat(
            column(
                calling(
                    "(t Text) return Text", "return null on null input", select, in -> "called"),
                "a",
                "r"))
        .containsExactly((Object) null);
  }

  @Test
  void aResultThatDoesNotFitNamesTheFunction() {
    Map.<String, AqlFunction>of(
            "Integer",
            in -> "many",
            "Span like s",
            in -> new Cell(0, 99, ""),
            "Text",
            in -> {
              throw new ArithmeticException();
            })
        .forEach(
            (type, code) -> {
              View view =
                  calling("(s Span) return " + type, "", "select f(W.w) as r into V from W;", code);
              assertThat(assertThrows(IllegalArgumentException.class, () -> view.extract("a")))
                  .hasMessageThat()
                  .contains("`f`");
            });
  }

  @Test
  void aFunctionThatFailsOnOneDocumentLeavesTheNextItsRows() {
    View view =
        calling(
            "(s Span) return Integer",
            "",
            "select W.w, f(W.w) as n into V from W;",
            in -> 1 / (((Cell) in.get(0)).text().length() - 1));
    assertThrows(
        IllegalArgumentException.class, () -> view.allowingUnstable().clean("ab c", Map.of()));
    assertThat(view.allowingUnstable().clean("ab, cd", Map.of("w", word -> "xy")))
        .isEqualTo("xy, xy");
  }

  @Test
  void checkingNeverCallsAFunction() {
    AtomicInteger calls = new AtomicInteger();
    View view =
        calling(
            "(s Span) return Boolean",
            "deterministic",
            "select W.w into V from W where f(W.w);",
            in -> calls.incrementAndGet() > 0);
    assertThat(view.check().verdict()).isEqualTo(Verdict.UNPROVEN);
    assertThat(calls.get()).isEqualTo(0);
    assertThat(view.extract("a")).hasSize(1);
    assertThat(calls.get()).isGreaterThan(0);
  }

  @Test
  void aProgramWithoutAFileCanExportTwiceToOneTable(@TempDir Path root) throws IOException {
    Folder folder = new Folder(root);
    View view = Program.compile(WORDS + "output view W;").view("W");
    for (String word : List.of("first", "second")) {
      folder.write("docs/a.txt", word);
      view.export(folder.path("docs"), folder.path("t.csv"));
      assertThat(folder.read("t.csv")).contains(word);
    }
  }
}
