package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How {@code extract} prints lists, spans of other texts and ordered rows. */
class ComputedOutputTest {
  private static final String WORDS =
      "create view W as extract regex /[a-z]+/ on D.text as w from Document D;";

  @TempDir Path root;

  private String extract(String program, String document, String format) {
    Folder folder = new Folder(root);
    return Cli.run(
            "extract",
            folder.write("p.aql", WORDS + program),
            folder.write("a.txt", document),
            "--format",
            format)
        .expect(0)
        .out();
  }

  @Test
  void aListIsAnArrayOfCells() {
    String program = "select List(W.w) as ws, List(GetLength(W.w)) as ns into V from W;";
    assertThat(extract(program, "b aa", "jsonl"))
        .contains(
            """
            "cells":{"ws":[{"begin":0,"end":1,"text":"b"},{"begin":2,"end":4,"text":"aa"}],\
            "ns":[{"text":"1"},{"text":"2"}]}\
            """);
    assertThat(extract(program, "b aa", "table")).containsMatch("\"b\" 0..1.*\"aa\" 2..4.*1.*2");
  }

  @Test
  void aSpanOfAnotherTextHasItsOffsetsThereAndNamesIt() {
    String program =
        "detag Document.text as Page; create view V as extract regex /\\d+/ on P.text as n from"
            + " Page P; output view V;";
    assertThat(extract(program, "<p>a 42</p>", "jsonl"))
        .contains("{\"begin\":2,\"end\":4,\"in\":\"detagged Document.text\",\"text\":\"42\"}");
    assertThat(extract(program, "<p>a 42</p>", "table")).containsMatch("\"42\" 2..4.*detagged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"table", "jsonl", "json", "csv"})
  void orderByOrdersTheOutputAndASelectFromIt(String format) {
    String ordered = "create view O as select W.w from W order by GetText(W.w);";
    for (String output : List.of("output view O;", "select O.w into V from O;")) {
      String out =
          extract(ordered + output, "zz" + " ".repeat(200) + "xx" + " ".repeat(200) + "yy", format);
      assertThat(
              Pattern.compile("xx|yy|zz")
                  .matcher(out)
                  .results()
                  .map(MatchResult::group)
                  .distinct()
                  .toList())
          .containsExactly("xx", "yy", "zz")
          .inOrder();
    }
  }

  @Test
  void rowsAreNumberedFromZeroInEachDocument() {
    Folder folder = new Folder(root);
    folder.write("docs/a.txt", "a b");
    folder.write("docs/b.txt", "c");
    String out =
        Cli.run(
                "extract",
                folder.write("p.aql", WORDS + "select AutoID() as id into V from W;"),
                folder.path("docs"),
                "--format",
                "jsonl",
                "--threads",
                1)
            .expect(0)
            .out();
    assertThat(Pattern.compile("\\d+").matcher(out).results().map(MatchResult::group).toList())
        .containsExactly("0", "1", "0")
        .inOrder();
  }
}
