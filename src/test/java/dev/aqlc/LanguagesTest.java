package dev.aqlc;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

class LanguagesTest {
  private static final String RULES =
      """
      create dictionary Own with language as 'de, fr' as ('own');
      create dictionary Plain as ('plain');
      create view V as extract dictionaries Own and Plain on D.text as x from Document D;
      output view V;
      """;

  private static List<String> found(String rules, Externals externals) {
    return Program.compile(rules).with(externals).view("V").extract("own plain").stream()
        .map(row -> row.get("x").text())
        .toList();
  }

  @Test
  void everyDictionaryAppliesUntilALanguageIsGiven() {
    assertThat(found(RULES, Externals.none())).containsExactly("own", "plain");
    assertThat(found(RULES, Externals.none().withLanguage("fr"))).containsExactly("own", "plain");
    assertThat(found(RULES, Externals.none().withLanguage("en"))).containsExactly("plain");
  }

  @Test
  void theDefaultIsForDictionariesThatNameNone() {
    String rules = "set default dictionary language as 'es';\n" + RULES;
    assertThat(found(rules, Externals.none().withLanguage("de"))).containsExactly("own");
    assertThat(found(rules, Externals.none().withLanguage("es"))).containsExactly("plain");
  }

  @Test
  void aMisspeltCodeIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> Externals.none().withLanguage("english"));
  }
}
