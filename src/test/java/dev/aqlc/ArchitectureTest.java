package dev.aqlc;

import static com.google.common.truth.Truth.assertThat;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
              ".function",
              ".bind",
              ".nfa",
              ".engine.match",
              ".engine",
              ".automata",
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
    "org.dhatim..,dev.aqlc.table"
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
}
