package dev.aqlc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The habits of other languages. */
class HintsTest {
  private static final String VIEW =
      "create view N as extract regex /\\d+/ on D.text as n from Document D; output view N;\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          // it isn't used                                                          # write `--` before a comment
          create view V as select N.n // see a/b                                    # write `--` before a comment
          create view V as select N.n from N where NotNull(N.n) && NotNull(N.n);    # with `and`
          create view V as select N.n from N where NotNull(N.n) || NotNull(N.n);    # `Or(a, b)`
          create view V as select N.n from N where NotNull(N.n) or NotNull(N.n);    # `Or(a, b)`
          create view V as select N.n from N where GetLength(N.n) > 3;              # `GreaterThan(a, b)`
          create view V as select N.n from N where GetLength(N.n) <= 3;             # `GreaterThan(b, a)`
          create view V as select N.n from N where GetText(N.n) != '3';             # `Not(p)`
          create view V as select N.n from N where Equals(GetText(N.n), "3.5");     # single quotes
          create view V as select N.n from N where MatchesDict("Names", N.n);       # single quotes
          create dictionary D as ("a", "b");                                        # single quotes
          create view V as select N.n from N where GetText(N.n) <> '3';             # `Not(Equals(a, b))`
          create view V as select N.n from N where not NotNull(N.n);                # `Not(p)`
          create view V as select N.n from N where N.n is not null;                 # `NotNull(a)`
          create view V as select N.n from N where N.n like '1%';                   # `MatchesRegex(
          create view V as select N.n from N where N.n in ('1');                    # `MatchesDict(
          create view V as select N.n from N join N M on Equals(N.n, M.n);          # with commas
          create view V as select A.n from N A left join N M on Equals(A.n, M.n);   # with commas
          create view V as (select N.n from N) except (select N.n from N);          # write `minus`
          create view V as (select N.n from N) union (select N.n from N);           # write `union all`
          create view V as select N.n from N union all select N.n from N;           # in parentheses
          create view V as select N.n from N order by N.n desc;                     # ascending
          create view V as select N.n from N group by N.n having NotNull(N.n);      # use `where` there
          create view V as select Count(distinct N.n) as c from N;                  # no `distinct`
          create view V as select N.n from N where Equals(GetText(N.n), 'it''s');   # quotation mark
          create view V as select N.n, from N;                                      # remove the comma
          create or replace view V as select N.n from N;                            # leave out `or replace`
          create view V as extract regex // digits                                  # starts with `--`
          include "other.aql";                                                      # single quotes
          create view V as select distinct N.n from N;                              # leave `distinct` out
          create view V as select DISTINCT * from N;                                # leave `distinct` out
          """)
  void eachGetsItsHint(String line, String hint) throws IOException {
    Cli.run("check", Files.writeString(folder.resolve("a.aql"), VIEW + line)).expect(2, hint);
  }

  @Test
  void swappedArgumentsAreNamed() throws IOException {
    Path program = Files.writeString(folder.resolve("a.aql"), VIEW);
    Path docs = Files.createDirectory(folder.resolve("docs"));
    Path note = Files.writeString(docs.resolve("a.txt"), "12");
    Cli.run("extract", note, program).expect(2, "PROGRAM comes first");
    Cli.run("clean", docs, program, "--dry-run").expect(2, "PROGRAM comes first");
  }
}
