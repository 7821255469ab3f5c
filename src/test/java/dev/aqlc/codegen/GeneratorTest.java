package dev.aqlc.codegen;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.Cleaner;
import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratorTest {
  @Test
  void oddNamesCompileAndRunWithoutTheSource(@TempDir Path root) throws Exception {
    Folder folder = new Folder(root);
    folder.write("rules/words.dict", "caf\u00E9\n" + "filler\n".repeat(20_000));
    Path program =
        folder.write(
            "rules/1st class.aql",
            """
            -- \\u000a */ \"""
            create view "class" as extract 1 as "int", 2 as "hashCode", 3 as "a b", 4 as "aB", 5 as "\u4E2D", 6 as "java", dictionary 'words.dict' on D.text as "*/\\u0022" from Document D;
            create view Program as select C."int" from "class" C;
            create view program as select C."int" from "class" C;
            create view String as select C."int" from "class" C;
            output view "class"; output view Program; output view program; output view String; output view String as '1st class';
            redact "class" set "*/\\u0022" = '#';
            """);
    Cli.run("compile", folder.path("rules"), "-o", folder.path("src"), "--package", "com.example")
        .expect(0);
    Path source = folder.path("src/com/example/_1stClass.java");
    java.nio.file.attribute.FileTime past = java.nio.file.attribute.FileTime.fromMillis(0);
    Files.setLastModifiedTime(source, past);
    Cli.run("compile", program, "-o", folder.path("src"), "--package", "com.example").expect(0);
    assertThat(Files.getLastModifiedTime(source)).isEqualTo(past);
    assertThat(Files.readString(source)).doesNotContain(root.toString());

    Files.delete(program);
    Files.delete(folder.path("rules/words.dict"));
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isEqualTo(0);
    try (java.net.URLClassLoader loader =
        new java.net.URLClassLoader(
            new java.net.URL[] {folder.path("src").toUri().toURL()}, getClass().getClassLoader())) {
      Object rows =
          loader
              .loadClass("com.example._1stClass")
              .getMethod("class_", String.class)
              .invoke(null, "a CAF\u00C9");
      Cleaner cleaner =
          (Cleaner) loader.loadClass("com.example._1stClass").getMethod("cleaner").invoke(null);
      assertThat(cleaner.clean("a CAF\u00C9")).isEqualTo("a #");
      assertThat(rows.toString()).contains("Cell[begin=2, end=6, text=CAF\u00C9]");
    }
  }

  @Test
  void faultsAreReported(@TempDir Path root) {
    Folder folder = new Folder(root);
    String program = Programs.extracting("regex", "(a)");
    Cli.run(
            "compile",
            folder.write("a/x.aql", program),
            folder.write("b/x.aql", program),
            "-o",
            folder.path("out"))
        .expect(2, "would both become");
    Cli.run("compile", folder.path("a"), "-o", folder.path("out"), "--package", "a.int")
        .expect(2, "not a Java package");
    folder.write("mine/aql/X.java", "class X {}");
    Cli.run("compile", folder.path("a"), "-o", folder.path("mine"))
        .expect(2, "did not generate it");
  }
}
