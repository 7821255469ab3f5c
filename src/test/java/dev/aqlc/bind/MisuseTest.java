package dev.aqlc.bind;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.cli.Cli;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Groups, tables, blocks and functions that are used wrongly. */
class MisuseTest {
  private static final String SHARED =
      """
      create view V as extract regex /(?<x>a)(?<y>b)/ on D.text from Document D;
      create function f(n Integer) return Text external_name 'f.jar:F!f' language java;
      create function g(t table (a Span) as locator) return table (a Span) external_name 'f.jar:F!g' language java;
      """;

  private static List<String> described(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(d -> d.code().id() + ": " + d.message()).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          select V.y into W from V group by V.x;                   ~ invalid-argument ~ rows of a group
          select V.y, Count(*) as n into W from V;                 ~ invalid-argument ~ rows of a group
          select V.x into W from V where Equals(Count(*), 1);      ~ invalid-argument ~ `Count`
          select Max(Count(V.x)) as n into W from V;               ~ invalid-argument ~ `Count`
          select Max(*) as n into W from V;                        ~ invalid-argument ~ only `Count`
          select Sum(V.x) as n into W from V;                      ~ invalid-argument ~ `Sum`
          select cast(V.x as Text) as t into W from V;             ~ invalid-argument ~ only `null`
          select case when True() then 1 else V.x as c into W from V; ~ schema-mismatch ~ `case`
          create table T (s Span) as values ('a');                 ~ schema-mismatch ~ only texts, numbers
          create table T (n Integer) as values ('a');              ~ schema-mismatch ~ `n` needs a constant
          create table T (n Integer) as values (1, 2);             ~ schema-mismatch ~ 2 values
          create table T (n Integr) as values (1);                 ~ unknown-name ~ no type `Integr`
          create table T (n Text, n Text) as values ('a', 'b');    ~ duplicate-name ~ `n`
          select B.block into W from BlockTok(1, 3, 2, V.x) B;     ~ invalid-argument ~ count
          select B.block into W from Block(1, 0, 2, V.x) B;        ~ invalid-argument ~ count
          select f(1, 2) as t into W from V;                       ~ invalid-argument ~ takes 1 argument
          select f(V.x) as t into W from V;                        ~ invalid-argument ~ `n` of `f`
          select g(V) as t into W from V;                          ~ invalid-argument ~ belongs in a `from` list
          select F.a into W from f(1) F;                           ~ invalid-argument ~ gives no table
          select G.a into W from g(1) G;                           ~ invalid-argument ~ the name of a view
          select G.a into W from g(V) G;                           ~ schema-mismatch ~ the columns `a`
          create function h(l ScalarList) return ScalarList like k external_name 'f.jar:F!h' language java; select h(List(V.x)) as l into W from V; ~ unknown-name ~ no parameter `k`
          select V.x as "x.Begin" into W from V;                   ~ schema-mismatch ~ end in `.begin`
          select V.x as "aqlc.doc" into W from V;                  ~ schema-mismatch ~ begin with `aqlc.`
          select V.x as "" into W from V;                          ~ schema-mismatch ~ empty
          select SubSpanTok(V.x, 1) as s into W from V;            ~ invalid-argument ~ SubSpanTok
          """)
  void oneFaultGivesOneError(String statement, String code, String phrase) {
    assertOneError(statement, code, phrase);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          blocks with count between 3 and 2 and separation 0 tokens      ~ count
          blocks with count 0 and separation 0 tokens                    ~ count
          blocks with count 2 and separation between 1 and 2 tokens      ~ least separation
          V.y, blocks with count 2 and separation 0 tokens               ~ no column of theirs
          """)
  void aBlockHasACountAndNoOtherColumn(String extraction, String phrase) {
    assertOneError(
        "create view W as extract " + extraction + " on V.x as b from V; output view W;",
        "invalid-argument",
        phrase);
  }

  @Test
  void canonicalEquivalenceIsLeftOutByName() {
    assertOneError(
        "create view W as extract regex /a/ with flags 'CANON_EQ' on V.x as m from V; output view"
            + " W;",
        "unsupported-regex",
        "`CANON_EQ`");
  }

  private static void assertOneError(String statement, String code, String phrase) {
    List<String> errors = described(Binder.compile("a.aql", SHARED + statement).errors());
    assertThat(errors).hasSize(1);
    assertThat(errors.get(0)).startsWith(code + ": ");
    assertThat(errors.get(0)).contains(phrase);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          select f(1, 2) as t from V                               ~ invalid-argument
          select V.x from V where ContainsDict('absent.dict', V.x) ~ unreadable-input
          """)
  void someFaultsAreWarningsUntilAnOutputNeedsTheirView(
      String query, String code, @TempDir Path root) {
    Folder folder = new Folder(root);
    String program = SHARED + "create view W as " + query + "; output view V;";
    Cli.run("check", folder.write("spare.aql", program)).expect(0, "warning[" + code + "]");
    Cli.run("check", folder.write("needed.aql", program + "output view W;"))
        .expect(2, "error[" + code + "]");
  }

  @Test
  void aCompiledModuleIsLeftOutByName(@TempDir Path root) {
    Folder folder = new Folder(root);
    Path compiled = folder.write("lib.tam", "PK");
    folder.write("app/a.aql", "module app; import view V from module lib; output view lib.V;");
    Cli.run("check", folder.path("app"))
        .expect(2, "does not read compiled modules such as `lib.tam`", "source folder");
    Cli.run("check", compiled).expect(2, "does not read compiled modules", "source folder");
  }
}
