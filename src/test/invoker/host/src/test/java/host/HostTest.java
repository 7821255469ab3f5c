package host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import dev.aqlc.FileOptions;
import dev.aqlc.Program;
import dev.aqlc.View;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import org.antlr.v4.runtime.RuntimeMetaData;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** An application with its own versions of aqlc's libraries. Neither may disturb the other. */
class HostTest {
  private static final String RULES =
      """
      /** @updatable day */
      create view Dates as extract regex /(?<!\\d)(?<day>\\d{8})/ on D.text from Document D;
      output view Dates;
      """;

  @TempDir Path folder;

  private static Stream<File> jars() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> entry.endsWith(".jar"))
        .map(File::new);
  }

  private Path documents() throws IOException {
    Path documents = Files.createDirectory(folder.resolve("documents"));
    Files.writeString(documents.resolve("a.txt"), "on 20240131");
    return documents;
  }

  /** A setting for the host's JNA, under which aqlc's could not load. */
  @BeforeAll
  static void configureJna() {
    System.setProperty("jna.noclasspath", "true");
  }

  @Test
  void aqlcBringsNoOtherJar() {
    assertEquals(
        List.of("antlr4-runtime", "jna", "commons-csv", "gson", "aqlc"),
        jars()
            .map(jar -> jar.getName().replaceFirst("-\\d.*", ""))
            .filter(name -> !name.matches("junit-.*|opentest4j|apiguardian-api"))
            .toList());
  }

  @Test
  void aqlcRegistersNoService() throws IOException {
    assertNull(XMLInputFactory.newFactory().getClass().getClassLoader());
    assertNull(XMLOutputFactory.newFactory().getClass().getClassLoader());
    try (ZipFile jar =
        new ZipFile(jars().filter(file -> file.getName().startsWith("aqlc-")).findAny().get())) {
      assertEquals(
          List.of(),
          jar.stream().filter(entry -> entry.getName().startsWith("META-INF/services")).toList());
    }
  }

  @Test
  void compilesAndChecksBesideAnOldAntlr() {
    assertEquals("4.9.3", RuntimeMetaData.getRuntimeVersion());
    assertTrue(Program.compile(RULES).view("Dates").check().verdict().passes());
  }

  @Test
  void readsHtml() {
    View page =
        Program.compile(
                "detag Document.text as Page;\n"
                    + "create view Words as extract regex /\\S+/ on P.text as word from Page P;\n"
                    + "output view Words;")
            .view("Words");
    assertEquals(2, page.extract("<html><b>one</b> t&amp;o</html>").size());
  }

  @Test
  void writesAndReadsTablesBesideAnOldCsvLibrary() throws IOException {
    View dates = Program.compile(RULES).view("Dates");
    Path documents = documents();
    Path csv = folder.resolve("dates.csv");
    dates.export(documents, csv);
    assertEquals(0, dates.apply(csv, documents, folder.resolve("from-csv")));
    Path xlsx = folder.resolve("dates.xlsx");
    dates.export(documents, xlsx);
    assertEquals(0, dates.apply(xlsx, documents, folder.resolve("from-xlsx")));
  }

  /** If aqlc cannot call the C library, it says so, and leaves the file to its owner alone. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void eachHasItsOwnJna() throws IOException {
    assertEquals("5.5.0", Native.VERSION);
    View dates = Program.compile(RULES).view("Dates");
    Path documents = documents();
    Path table = folder.resolve("dates.csv");
    dates.export(documents, table);
    Files.setPosixFilePermissions(table, PosixFilePermissions.fromString("rw-rw-r--"));
    boolean hasAttributes = Files.getFileStore(table).supportsFileAttributeView("user");
    if (hasAttributes) {
      Files.setAttribute(table, "user:origin", "host".getBytes(UTF_8));
    }

    Files.writeString(documents.resolve("b.txt"), "on 20240201");
    List<String> notes = new ArrayList<>();
    dates.export(documents, table, FileOptions.defaults().withNotes(notes::add));

    assertEquals(List.of(), notes);
    assertNull(System.getProperty("jna.loaded"));
    assertNull(System.getProperty("jnidispatch.path"));
    System.clearProperty("jna.noclasspath");
    assertEquals("rw-rw-r--", PosixFilePermissions.toString(Files.getPosixFilePermissions(table)));
    if (hasAttributes) {
      assertArrayEquals("host".getBytes(UTF_8), (byte[]) Files.getAttribute(table, "user:origin"));
    }
    assertEquals(
        ProcessHandle.current().pid(),
        NativeLibrary.getInstance("c").getFunction("getpid").invokeInt(new Object[0]));
    assertEquals(
        1,
        Collections.list(getClass().getClassLoader().getResources("com/sun/jna/Native.class"))
            .size());
  }
}
