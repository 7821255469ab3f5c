package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.aqlc.testing.Folder;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An encoding is read rightly or refused, and no value is garbled. */
class EncodingsTest {
  private Workbench bench;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    bench = Workbench.in(root);
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS,患者のアドレス",
    "Shift_JIS,ゼ",
    "EUC-JP,山田太郎",
    "ISO-2022-JP,山田太郎",
    "GBK,张三的地址",
    "Big5,許功蓋",
    "EUC-KR,김철수",
    "windows-1250,Łukasz Wałęsa",
    "windows-1250,Antonín Dvořák",
    "ISO-8859-2,Erdős Pál",
    "windows-1250,Petrović",
    "windows-1251,Иванов",
    "KOI8-R,Иванов",
    "windows-1253,Νίκος",
    "windows-1254,Ayşe Yılmaz",
    "IBM850,Hélène Müller"
  })
  void anotherEncodingIsRefusedUntilItIsNamed(String charset, String name) {
    Function<String, String> text = value -> name + " [" + value + "] " + name + "\nend\n";
    bench.write("docs/a.txt", text.apply("old"), charset);
    bench.run("extract @p.aql @docs").expect(2, "a.txt", "--encoding");
    bench.mask("--out @out").expect(1, "a.txt", "--encoding");
    assertThat(bench.exists("out")).isFalse();
    bench.write("m.csv", "old," + name + "\n", charset);
    String command = "clean @p.aql @docs --map v=@m.csv --in-place --encoding " + charset;
    bench.run(command).expect(2, "m.csv", "--table-encoding");
    bench.run(command + " --table-encoding " + charset).expect(0);
    assertThat(bench.folder().bytes("docs/a.txt"))
        .isEqualTo(text.apply(name).getBytes(Charset.forName(charset)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "café",
        "Søren Müller, José Núñez, Zoë",
        "l’œuvre « à côté » — déjà vu…",
        "£5, €7, 20°C, 5 µg/m³, ½ ± 2",
        "¿Qué? São João, ação, 1º",
        "“Straße” „Größe“ ÄRGER",
        "perché più così, È",
        "Þór Guðmundsson",
        "© Acme® •"
      })
  void westernTextNeedsNoOption(String text) {
    bench.write("docs/a.txt", text + " [old]", "windows-1252");
    bench
        .run("clean @p.aql @docs --in-place --rewrite v .+ René")
        .expect(0, "guessed the encoding windows-1252", "a value that is not ASCII");
    assertThat(bench.folder().bytes("docs/a.txt"))
        .isEqualTo((text + " [René]").getBytes(Charset.forName("windows-1252")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<?xml version='1.0' encoding='ISO-8859-2'?>",
        "<!DOCTYPE html><meta charset=\"iso-8859-2\">ł"
      })
  void aDeclarationIsFollowed(String start) {
    bench.write("docs/a.xml", start + "[old]", "ISO-8859-2");
    bench.run("clean @p.aql @docs --in-place --rewrite v .+ Łódź").expect(0);
    assertThat(bench.folder().bytes("docs/a.xml"))
        .isEqualTo((start + "[Łódź]").getBytes(Charset.forName("ISO-8859-2")));
  }

  @Test
  void aDictionaryInAnUnknownEncodingIsAnError() {
    bench.write("names.dict", "Wałęsa\n", "windows-1250");
    bench.write(
        "p.aql",
        "create view V as extract dictionary 'names.dict' on D.text as v from Document D; output"
            + " view V;");
    bench.run("check @p.aql").expect(2, "save it as UTF-8");
  }

  @Test
  void noReplacementCharacterIsWritten() {
    bench.write("docs/a.txt", "[Rene] [é]");
    bench.run("extract @p.aql @docs -o @t.csv").expect(0);
    assertThat(bench.read("t.csv")).startsWith("\uFEFFaqlc.doc,");
    bench.write(
        "t.csv",
        new String(bench.folder().bytes("t.csv"), ISO_8859_1)
            .replace("a.txt,Rene,", "a.txt,Ren\u00E9,"),
        "ISO-8859-1");
    bench.run("apply @p.aql @t.csv @docs --in-place").expect(1, "U+FFFD");
    bench.run("clean @p.aql @docs --in-place --rewrite v .+ Zo\uFFFD").expect(2, "locale");
    bench.write("docs/a.txt", "\u00C3\u00A9\u00C3\u00A9 [a\u00E9b]", "ISO-8859-1");
    bench
        .run("clean @p.aql @docs --in-place --rewrite v a(.)b c$1d")
        .expect(1, "over bytes that are not UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\\2 \\1", "\\g<1>", "\\U$1"})
  void anEscapeThatJavaWouldDropIsRefused(String replacement) {
    bench.write("docs/a.txt", "[Smith, John]");
    bench
        .run("clean @p.aql @docs --in-place --rewrite v", "(\\w+), (\\w+)", replacement)
        .expect(2, "`$");
    assertThat(bench.read("docs/a.txt")).isEqualTo("[Smith, John]");
  }

  @Test
  void aTypedCrlfIsOneLineEnd() throws IOException {
    bench.write("docs/a.txt", "[one two]\r\n[a b]\r\n");
    Spreadsheet.export(bench.path("p.aql"), bench.path("docs"), "--crlf")
        .set(1, "v", "one\r\ntwo")
        .save(bench.folder());
    bench.run("apply @p.aql @table.csv @docs --in-place").expect(0);
    bench.run("clean @p.aql @docs --in-place --crlf --rewrite v", " ", "\\r\\n").expect(0);
    assertThat(bench.read("docs/a.txt")).isEqualTo("[one\r\ntwo]\r\n[a\r\nb]\r\n");
  }

  @Test
  void savingATableDoesNotChangeTheLineEndsOfAnEditedValue() throws IOException {
    bench.write("docs/a.txt", "[one\ntwo]\n");
    Spreadsheet.export(bench.path("p.aql"), bench.path("docs"))
        .set(1, "v", "1\r\ntwo")
        .set(1, "v.old", "one\r\ntwo")
        .save(bench.folder());
    bench.run("apply @p.aql @table.csv @docs --in-place").expect(0);
    assertThat(bench.read("docs/a.txt")).isEqualTo("[1\ntwo]\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"git apply", "patch --binary -s -p1 -i"})
  void aPipedDiffAppliesToTheRealBytesBothWays(String tool) throws Exception {
    assumeTrue(Folder.hasProgram(tool.split(" ", -1)[0]));
    Map<String, String> charsets =
        Map.of(
            "marked",
            "UTF-8",
            "western",
            "windows-1252",
            "wide",
            "UTF-16LE",
            "a \"b\"\\\t c",
            "UTF-8");
    charsets.forEach(
        (name, charset) ->
            bench.write(
                "docs/" + name,
                (name.matches("marked|wide") ? "\uFEFF" : "") + "[a] café\r\nline\r\n[b]",
                charset));
    bench.shell(
        0,
        "printf '[c]\\n"
            + "' > \"docs/$(printf 'r\\351')\" && cp -r docs old && aqlc clean p.aql docs --rewrite"
            + " v .+ X --out new && aqlc clean p.aql docs --rewrite v .+ X --dry-run > d.diff && cd"
            + " docs && "
            + tool
            + " ../d.diff && diff -r . ../new && "
            + tool
            + " ../d.diff -R && diff -r . ../old");
  }
}
