package dev.aqlc.function;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.Cleaner;
import dev.aqlc.CompileException;
import dev.aqlc.Externals;
import dev.aqlc.Program;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CleaningFunctionsTest {
  private static final String RULE =
      "create dictionary Names as ('Cy', 'Al', 'Bo', 'Al');"
          + " create view V as extract regex /<(?<v>[^<>]*)>/ on D.text from Document D;";

  /** What an expression of {@code v} gives, or "null". */
  private static UnaryOperator<String> function(String expression) {
    Cleaner cleaner =
        Program.compile(RULE + "replace V set v = Coalesce(" + expression + ", 'null');")
            .with(Externals.none().withKey("secret".getBytes(UTF_8)))
            .cleaner()
            .allowingUnstable();
    return value -> cleaner.clean("<" + value + ">").replaceAll("^<|>$", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          FormatDate(v, 'yyyyMMdd', 'MM/dd/yyyy', 'yyyy-MM-dd') | 03/01/2005 | 2005-03-01
          FormatDate(v, 'yyyyMMdd', 'yyyy-MM-dd')               | 20050230   | null
          FormatDate(v, 'yyyyMMdd', 'yyyy-MM-dd')               | 200503011  | null
          FormatDate(v, 'MMMM d, yyyy', 'dd MMM yyyy')          | March 1, 2005 | 01 Mar 2005
          ShiftDate(v, 2, 'yyyy-MM-dd', 'M/d/yyyy')             | 2/28/2004  | 3/1/2004
          ShiftDate(v, -1, 'yyyy-MM-dd', 'M/d/yyyy')            | 2005-01-01 | 2004-12-31
          ShiftDate(v, 1, 'yyyy-MM-dd')                         | soon       | null
          Mask(v, '*')                                          | Zoë-7 x    | ***-* *
          Mask(v, '*', 2)                                       | 555-0143   | ***-**43
          Concat('[', v, 1, ']')                                | a          | [a1]
          Concat(v, FormatDate(v, 'yyyyMMdd', 'yyyy'))          | a          | null
          Rewrite(v, /(?<w>\\w+) (\\w+)/, '$2, ${w}')           | Ann Lee    | Lee, Ann
          """)
  void gives(String expression, String value, String expected) {
    assertThat(function(expression).apply(value)).isEqualTo(expected);
  }

  @Test
  void rewriteIsReplaceAll() {
    Random random = new Random(5);
    for (String regex :
        List.of("(a*)", "(a|ab)(b?)", "\\b(\\w)", "(a)|b", "(?<=a)(b+?)", "^(.)|$", "(a{2})+")) {
      for (String replacement : List.of("", "-", "$1$1", "[$0]")) {
        UnaryOperator<String> rewrite =
            function("Rewrite(v, /" + regex + "/, '" + replacement + "')");
        for (int i = 0; i < 40; i++) {
          String value =
              random
                  .ints(random.nextInt(8), 0, 3)
                  .mapToObj(c -> "ab ".substring(c, c + 1))
                  .collect(joining());
          assertWithMessage("%s to %s on '%s'", regex, replacement, value)
              .that(rewrite.apply(value))
              .isEqualTo(value.replaceAll(regex, replacement));
        }
      }
    }
  }

  /** The steps in docs/statements.md, for a choice among fewer than 2^192. */
  private static int choice(String function, String value, int count)
      throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec("secret".getBytes(UTF_8), "HmacSHA256"));
    byte[] block = mac.doFinal(String.join("\0", function, "0", value).getBytes(UTF_8));
    return new BigInteger(1, block).mod(BigInteger.valueOf(count)).intValueExact();
  }

  @Test
  void keyedValuesFollowTheDocumentedFormat() throws GeneralSecurityException {
    UnaryOperator<String> numbered = function("Pseudonym(v, /Person\\d{6}/)");
    UnaryOperator<String> ambiguous = function("Pseudonym(v, /b|a?b|a{1,2}/)");
    UnaryOperator<String> listed = function("Pseudonym(v, 'Names')");
    UnaryOperator<String> shift = function("Concat(KeyedInt(v, -365, -1))");
    for (String value : List.of("Ann Lee", "Zo\u00EB", "\uD83D\uDE00", "7", "x", "y", "z")) {
      assertThat(numbered.apply(value))
          .isEqualTo("Person%06d".formatted(choice("Pseudonym", value, 1_000_000)));
      assertThat(ambiguous.apply(value))
          .isEqualTo(List.of("a", "aa", "ab", "b").get(choice("Pseudonym", value, 4)));
      assertThat(listed.apply(value))
          .isEqualTo(List.of("Al", "Bo", "Cy").get(choice("Pseudonym", value, 3)));
      assertThat(shift.apply(value))
          .isEqualTo(Integer.toString(choice("KeyedInt", value, 365) - 365));
    }
  }

  @Test
  void keyedValuesNeverChange() {
    assertThat(function("Pseudonym(v, /Person\\d{6}/)").apply("Ann Lee")).isEqualTo("Person129729");
    assertThat(function("Pseudonym(v, /[0-9a-f]{64}/)").apply("Ann Lee"))
        .isEqualTo("335cd1c8b6e665ba9998af416fff5daa75eb31bd8fbc0f58f3d5d7e74056850d");
    assertThat(function("Concat(KeyedInt(v, -365, -1))").apply("P01")).isEqualTo("-238");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          Mask(v, '**')                        | one character
          Pseudonym(v, /a+/)                   | finite
          KeyedInt(v, 2, 1)                    | below `least`
          FormatDate(v, 'yyyy', 'yyyy-MM-dd')  | needs a part of a date
          ShiftDate(v, 1, 'MM/yyyy')           | day
          Rewrite(v, /a/, '$1')                | group
          Lookup(v, 'absent.csv')              | absent.csv
          """)
  void refuses(String expression, String reason) {
    assertThat(assertThrows(CompileException.class, () -> function(expression)))
        .hasMessageThat()
        .contains(reason);
  }
}
