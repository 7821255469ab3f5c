package dev.aqlc.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells binary formats by how their files begin. An edit would damage such a file even where it
 * happens to look like text.
 */
final class Signatures {
  /** The regex is matched at the start of the bytes, read as Latin-1. */
  private record Format(String name, Pattern start) {
    Format(String name, String regex) {
      this(name, Pattern.compile(regex, Pattern.DOTALL));
    }
  }

  private static final int LENGTH = 1040;

  // A signature that could begin a sentence is extended by what has to follow it.
  private static final List<Format> FORMATS =
      List.of(
          new Format("a PDF file", "(?:\\xEF\\xBB\\xBF)?[\\s\\x00]{0,1024}%[PF]DF-\\d\\.\\d"),
          new Format("a PostScript file", "%!PS-Adobe|\\xC5\\xD0\\xD3\\xC6"),
          new Format(
              "a ZIP archive, or an Office document", "PK(?:\\x03\\x04|\\x05\\x06|\\x07\\x08)"),
          new Format("an old Office document, or an encrypted one", "\\xD0\\xCF\\x11\\xE0"),
          new Format("an Outlook mailbox", "!BDN.{4}SM"),
          new Format("a gzip file", "\\x1F\\x8B"),
          new Format(
              "a compressed file",
              "\\x1F[\\x9D\\xA0]|BZh[1-9](?:1AY&SY|\\x17rE8P)|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD|\\x04\\x22\\x4D\\x18|LZIP\\x01|\\xFF\\x06\\x00\\x00sNaPpY"),
          new Format(
              "an archive",
              "7z\\xBC\\xAF\\x27\\x1C|Rar!\\x1A\\x07|!<arch>\\n"
                  + "|MSCF\\x00|\\xED\\xAB\\xEE\\xDB|07070[127]\\p{XDigit}{70}|.{257}ustar(?:\\x00|"
                  + "  \\x00)"),
          new Format(
              "an image",
              "\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a.{0,6}[\\x00-\\x08\\x80-\\xFF]|II[*+]\\x00|MM\\x00[*+]|BM.{4}\\x00{4}|8BPS\\x00|\\x00\\x00\\x01\\x00.\\x00|\\x00\\x00\\x00\\x0CjP|.{128}DICM\\x02\\x00|P[4-6]\\s+(?:#[^\\n"
                  + "]*\\s+)?\\d+ \\d+\\s"),
          new Format(
              "a sound or video file",
              "RIFF.{4}(?:WAVE|AVI"
                  + " |WEBP)|OggS\\x00|fLaC[\\x00\\x80]|ID3[\\x02-\\x04]|\\x00.{3}ftyp|\\x1A\\x45\\xDF\\xA3|MThd\\x00"),
          new Format(
              "a database or data file",
              "SQLite format 3\\x00|PAR1\\x15|Obj\\x01|ORC[\\x00-\\x1F&&[^\\t\\r"
                  + "\\n"
                  + "]]|ARROW1\\x00|\\x89HDF|\\x93NUMPY|\\x80[\\x04\\x05]\\x95|\\xAC\\xED\\x00\\x05|bplist0|\\$FL[23]@|PGDMP[\\x00-\\x08]|.{4}Standard"
                  + " (?:Jet|ACE) DB"),
          new Format(
              "a capture or a binary log",
              "\\xD4\\xC3\\xB2\\xA1|\\xA1\\xB2\\xC3\\xD4|\\x0A\\x0D\\x0D\\x0A.\\x00|ElfFile\\x00|LPKSHHRH"),
          new Format("a font", "wOF[F2][\\x00O]|OTTO\\x00|\\x00\\x01\\x00\\x00\\x00"),
          new Format(
              "a program",
              "\\x7FELF|\\xCA\\xFE\\xBA\\xBE|[\\xCE\\xCF]\\xFA\\xED\\xFE|\\x00asm|MZ.{0,58}\\x00\\x00"));

  /** One match rules all of them out, which is the usual case. */
  private static final Pattern ANY =
      Pattern.compile(
          FORMATS.stream().map(format -> format.start().pattern()).collect(joining("|")),
          Pattern.DOTALL);

  private Signatures() {}

  /** What the file is, such as "a PDF file". */
  static Optional<String> format(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, LENGTH), ISO_8859_1);
    return !ANY.matcher(head).lookingAt()
        ? Optional.empty()
        : FORMATS.stream()
            .filter(format -> format.start().matcher(head).lookingAt())
            .map(Format::name)
            .findFirst();
  }
}
