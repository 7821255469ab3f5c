package dev.aqlc;

import static com.google.common.truth.Truth.assertThat;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final List<String> LAYERS =
      Stream.of(
              ".source",
              ".collect",
              ".io",
              ".diagnostic",
              ".regex",
              ".syntax..",
              ".plan",
              ".nfa",
              ".function",
              ".bind",
              ".engine.match",
              ".engine.html",
              ".engine",
              ".automata",
              ".bimachine",
              ".lower",
              ".stability.replay",
              ".stability.search",
              ".stability.paper",
              ".stability.blame",
              ".stability.repair",
              ".stability",
              ".corpus",
              ".writeback",
              ".table",
              ".driver",
              "",
              ".report",
              ".codegen",
              ".lsp",
              ".maven",
              ".spark",
              ".cli")
          .map(name -> "dev.aqlc" + name)
          .toList();
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Program.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void importsPointUpOnly() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(LAYERS.subList(i + 1, LAYERS.size()).toArray(new String[0]))
          .allowEmptyShould(LAYERS.get(i).endsWith("spark"))
          .check(CLASSES);
    }
    noClasses().should().resideOutsideOfPackages(LAYERS.toArray(new String[0])).check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "org.antlr..,dev.aqlc.syntax..",
    "picocli..,dev.aqlc.cli",
    "org.eclipse..,dev.aqlc.lsp",
    "org.apache.maven..,dev.aqlc.maven",
    "org.dhatim..,dev.aqlc.table",
    "com.ibm.icu..,dev.aqlc.io",
    "com.sun.jna..,dev.aqlc.io"
  })
  void eachLibraryStaysInItsPackage(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackage(home)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  @Test
  void bricsStaysBehindOneWrapper() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Language")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dk.brics..")
        .check(CLASSES);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    CLASSES.stream()
        .filter(type -> type.getPackageName().equals("dev.aqlc"))
        .flatMap(type -> type.getCodeUnits().stream())
        .filter(
            unit ->
                unit.getModifiers().contains(com.tngtech.archunit.core.domain.JavaModifier.PUBLIC)
                    && !unit.getOwner().isNestedClass())
        .flatMap(unit -> unit.getAllInvolvedRawTypes().stream())
        .forEach(type -> assertThat(type.getPackageName()).doesNotContain("dev.aqlc."));
  }

  /** A record that borrowed another's kind would get past every switch. */
  @ParameterizedTest
  @ValueSource(classes = {Operator.class, Scalar.class, Filter.class, FunctionGraph.class})
  void eachRecordOfThePlanHasItsOwnKind(Class<?> type) throws ReflectiveOperationException {
    for (Class<?> record : type.getDeclaredClasses()) {
      if (record.isRecord() && type.isAssignableFrom(record)) {
        java.lang.reflect.Constructor<?> constructor = record.getDeclaredConstructors()[0];
        Object instance =
            constructor.newInstance(
                Arrays.stream(constructor.getParameterTypes())
                    .map(
                        parameter ->
                            java.lang.reflect.Array.get(
                                java.lang.reflect.Array.newInstance(parameter, 1), 0))
                    .toArray());
        assertThat(type.getMethod("kind").invoke(instance).toString().replace("_", ""))
            .ignoringCase()
            .isEqualTo(record.getSimpleName());
      }
    }
  }

  /** A record that borrowed another's kind would be run, and proved, as that other. */
  @Test
  void eachRecordOfThePlanHasAKindOfItsOwn() throws ReflectiveOperationException {
    for (Class<?> family :
        List.of(Operator.class, Scalar.class, Filter.class, FunctionGraph.class)) {
      List<Object> kinds = new ArrayList<>();
      for (Class<?> member :
          Stream.of(family.getDeclaredClasses())
              .filter(type -> type.isRecord() && family.isAssignableFrom(type))
              .toList()) {
        Class<?>[] types =
            Stream.of(member.getRecordComponents())
                .map(component -> component.getType())
                .toArray(Class<?>[]::new);
        Object[] blanks =
            Stream.of(types).map(type -> Array.get(Array.newInstance(type, 1), 0)).toArray();
        kinds.add(
            family
                .getMethod("kind")
                .invoke(member.getDeclaredConstructor(types).newInstance(blanks)));
      }
      assertThat(kinds)
          .containsExactlyElementsIn(family.getMethod("kind").getReturnType().getEnumConstants());
    }
  }
}
