package dev.aqlc.regex;

import static com.google.common.truth.Truth.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CharClassesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "L",
        "Nd",
        "Mn",
        "Cn",
        "Co",
        "IsNoncharacter_Code_Point",
        "InTags",
        "InSupplementary_Private_Use_Area_A"
      })
  void aPropertyHasTheJdksCodePoints(String name) {
    String escape = "\\p{" + name + "}";
    Matcher matcher = Pattern.compile(escape, Pattern.CASE_INSENSITIVE).matcher("");
    assertThat(CharClasses.ofEscape(escape, Pattern.CASE_INSENSITIVE))
        .isEqualTo(
            CharSet.matching(CharSet.LIMIT, c -> matcher.reset(Character.toString(c)).matches()));
  }
}
