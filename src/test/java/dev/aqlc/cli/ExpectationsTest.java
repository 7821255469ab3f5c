package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpectationsTest {
  private static final String PAIRS =
      "create view P as extract regex /(?<![\\w:])(\\w+)=([^\\s\\]]+)/ on D.text return group 1 as"
          + " key and group 2 as value from Document D;\n"
          + "/** @updatable none */ create view V as select P.key from P; output view V;";
  private static final String DATES =
      "create view Dates as extract regex /(\\d{8}|\\d{4}-\\d{2}-\\d{2})/ on D.text as day from"
          + " Document D; output view Dates;\n";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          [[a]]=[[1]] or 12                   | 0 | read-only
          [[key:a]]=[[value:12:30]]           | 0 | read-only
          [[a]]=[[key\\:1]]\\n[[b]]=[[@ann]]  | 0 | read-only
          [[[a]]=[[1]]] x[y[0]]               | 0 | read-only
          [[a]]=[[C:\\Users*\\/\\u00e9]]      | 0 | read-only
          no pairs @ann                       | 0 | read-only
          x @expect [[a]]=[[1]]               | 0 | read-only
          x @expect a=[[1]]                   | 1 | surplus: "a" at 0..1 in `key`
          a=1                                 | 1 | has 1 row in this text, and none is expected
          [[a]]=[[1]] [[b]]                   | 1 | missing: "b" at 4..5
          [[value:a]]=[[1]]                   | 1 | missing: "a" at 0..1 in `value`
          [[a]]=[[vlaue:1]] [[vlaue:x]]       | 1 | did you mean `value`?
          [[ [[a]]=[[1]]]]                    | 1 | missing: " a=1"
          [[a=1                               | 2 | this `[[` has no `]]`
          """)
  void marksAreComparedWithCells(String text, int exit, String said) throws IOException {
    Cli.run("check", write("a.aql", "/** @expect " + text + " */\n" + PAIRS)).expect(exit, said);
  }

  @Test
  void aBaselineDoesNotAcceptAFailure() throws IOException {
    Path program = write("a.aql", "/**\n * @expect a=1\n */\n" + PAIRS);
    Cli.run("check", program, "--write-baseline", folder.resolve("b.json"))
        .expect(1, "1 failed expectation");
    assertThat(Cli.run("check", program, "--format", "json").expect(1).out())
        .contains("expectation-fails");
  }

  @Test
  void whatCannotRunIsSaid() throws IOException {
    Path program =
        write(
            "a.aql",
            """
            /** @expect nothing */
            create external dictionary Names allow_empty true;
            /** @expect [[Ann]]
                @expected by another tool
                @updatable none */
            create view V as extract dictionary Names on D.text as name from Document D; output view V;
            """);
    Cli.run("check", program)
        .expect(0, "`@expect` has no effect here", "the external dictionary `Names` is not given");
    Cli.run("check", program, "--dictionary", "Names=" + write("n.dict", "Bob"))
        .expect(1, "missing: \"Ann\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@expect\n x [[12]]",
        "@expect x\n * and [[12]]",
        "@expected x [[12]]",
        "@except x [[12]]",
        "(@expect x [[12]])"
      })
  void aMarkOutsideEveryTagIsReported(String comment) throws IOException {
    Path program = write("a.aql", "/** " + comment + " */ " + PAIRS);
    Cli.run("check", program).expect(0, "this mark is in no `@expect`", "1 unchecked expectation");
    Cli.run("check", program, "--format", "junit").expect(0, "<skipped>");
  }

  @Test
  void aRepairKeepsTheExpectations() throws IOException {
    String usual = "fence the value in with `(?<!\\d)`";
    Cli.run("check", write("a.aql", DATES)).expect(1, usual);
    Path program = write("a.aql", "/** @expect 7[[2019-04-12]] */\n" + DATES);
    assertThat(Cli.run("check", program).expect(1, "match-boundary-moves").out())
        .doesNotContain(usual);
    assertThat(Cli.run("check", program, "--fix").out()).doesNotContain("expectation-fails");
  }

  @Test
  void fixKeepsThoseOfAnotherProgram() throws IOException {
    String rule = DATES.replace("output view Dates;", "");
    Path shared = write("shared.aql", rule);
    write("one.aql", "include 'shared.aql'; output view Dates;");
    write(
        "two.aql",
        "include 'shared.aql';\n"
            + "/** @expect 7[[2019-04-12]] @updatable none */ create view V as select D.day from"
            + " Dates D; output view V;");
    Cli.run("check", folder, "--fix").expect(1, "its repair would break an `@expect`");
    assertThat(Files.readString(shared)).isEqualTo(rule);
  }
}
