package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.stability.search.Proof;
import dev.aqlc.testing.Programs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which constructs are decided, which are proved in parts, and which stay unproven. */
class ConstructVerdictsTest {
  private static final String SHARED =
      """
      create view P as extract regex /<(?<k>[a-c]+)=(?<x>\\d+)>/ on D.text from Document D;
      create view Hash as extract D.text as whole, regex /#/ on D.text as h from Document D;
      create view Hashes as select Count(*) as n from (extract regex /#/ on D.text as h from Document D) H;
      create view Piece as extract split using H.h on H.whole as s from Hash H;
      create view Run as extract blocks with count 2 and separation between 0 and 1 tokens on H.h as s from Hash H;
      create view Tags as extract regex /=(?<x>\\d+);/ on Page.text from Page;
      detag Document.text as Page;
      create external dictionary Keys required false;
      create external table Known (k Text) required false;
      create function pure(t Text) return Boolean external_name 'f.jar:F!f' language java deterministic;
      create function moody(t Text) return Boolean external_name 'f.jar:F!f' language java not deterministic;
      create function placed(s Span) return Boolean external_name 'f.jar:F!f' language java deterministic;
      """;

  private static Judgement check(String query) {
    return Programs.check(
        SHARED + "/** @updatable x */ create view V as " + query + "; output view V;");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          EXACT ~ select P.x from P, Piece S where Contains(S.s, P.x)
          EXACT ~ select P.x from P, Run R where FollowsTok(R.s, P.k, 1, 1)
          EXACT ~ select Chomp(P.x) as x from P
          EXACT ~ select SubSpanTok(CombineSpans(P.k, P.x), 3, 3) as x from P
          EXACT ~ select P.x from P where GreaterThan(GetBegin(P.x), GetEnd(P.k))
          EXACT ~ select P.x from P where GreaterThan(GetLength(P.k), 2)
          EXACT ~ select P.x from P where Equals(GetLengthTok(P.x), 1)
          EXACT ~ select R.match as x from Regex(/[0-9]+/, Document.text) R
          EXACT ~ select P.x from P order by GetText(P.x)
          EXACT ~ select P.x from P group by P.x
          PARTS ~ select P.x, ToLowerCase(P.k) as lower from P
          PARTS ~ select P.x, H.n from P, Hashes H
          PARTS ~ select P.x, D.label from P, Document D
          PARTS ~ select P.x from P where pure(GetText(P.k))
          """)
  void aStableViewIsProved(Proof proof, String query) {
    Judgement judgement = check(query);
    assertWithMessage(judgement.summary()).that(judgement.proof()).isEqualTo(proof);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select P.x, GetLength(P.x) as size from P",
        "select P.x, GetBegin(P.k) as at from P",
        "select P.x, ToLowerCase(P.x) as lower from P",
        "select P.x from P where GreaterThan(20, GetBegin(P.x))",
        "select P.x from P order by GetText(P.x) limit 1"
      })
  void anUnstableViewHasACounterexample(String query) {
    Judgement judgement = check(query);
    assertThat(judgement.outcome()).isEqualTo(Outcome.UNSTABLE);
    assertThat(judgement.diagnostics().get(0).witness()).isNotNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          `pure`   ~ select P.x from P where pure(GetText(P.x))
          `moody`  ~ select P.x from P where moody(GetText(P.k))
          `placed` ~ select P.x from P where placed(P.k)
          `Keys`   ~ select P.x from P where MatchesDict('Keys', P.x)
          `Known`  ~ select P.x from P, Known K where Equals(GetText(P.x), K.k)
          detag    ~ select T.x from Tags T
          """)
  void anUnprovenViewNamesItsConstruct(String construct, String query) {
    Judgement judgement = check(query);
    assertThat(judgement.outcome()).isEqualTo(Outcome.UNPROVEN);
    assertThat(judgement.diagnostics().get(0).message()).contains(construct);
  }
}
