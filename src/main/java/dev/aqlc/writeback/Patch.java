package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.aqlc.collect.IndexedList;
import dev.aqlc.corpus.Document;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.List;

/** Changes to the bytes of a file. */
final class Patch {
  final byte[] before;

  /** In order, with each byte as one char. */
  final List<Document.Splice> splices;

  private Patch(byte[] before, List<Document.Splice> splices) {
    this.before = before;
    this.splices = splices;
  }

  /**
   * The bytes of each splice alone are replaced, so that all others stay even if they cannot be
   * decoded.
   */
  static Patch of(Document document, List<Document.Splice> splices) {
    if (document.charset().name().matches("(?i).*2022.*|x-windows-5022.")) {
      return ofWholeText(document, splices);
    }
    if (document.file().isPlainAscii()
        && splices.stream().allMatch(splice -> Texts.isAscii(splice.text()))) {
      return new Patch(document.bytes(), splices);
    }
    int[] inText = new int[2 * splices.size()];
    for (int i = 0; i < splices.size(); i++) {
      Document.Splice splice = splices.get(i);
      inText[2 * i] = splice.begin();
      inText[2 * i + 1] = splice.end();
    }
    int[] offsets = document.file().byteOffsets(inText);
    return new Patch(
        document.bytes(),
        IndexedList.of(
            splices.size(),
            i ->
                new Document.Splice(
                    offsets[2 * i],
                    offsets[2 * i + 1],
                    latin(splices.get(i).text().getBytes(document.charset())))));
  }

  /**
   * In ISO-2022 the bytes of a character depend on the escapes before it, which start afresh on
   * each line. So each changed line is encoded again.
   */
  private static Patch ofWholeText(Document document, List<Document.Splice> splices) {
    String text = document.decoded();
    String bytes = latin(document.bytes());
    List<Document.Splice> lines = new ArrayList<>();
    int textAt = 0;
    int byteAt = 0;
    for (Document.Splice block : UnifiedDiff.wholeLines(text, splices)) {
      int begin = skipLines(bytes, byteAt, text.substring(textAt, block.begin()));
      byteAt =
          block.end() == text.length()
              ? bytes.length()
              : skipLines(bytes, begin, text.substring(block.begin(), block.end()));
      textAt = block.end();
      lines.add(
          new Document.Splice(begin, byteAt, latin(block.text().getBytes(document.charset()))));
    }
    return new Patch(document.bytes(), lines);
  }

  private static int skipLines(String bytes, int from, String lines) {
    int at = from;
    for (long left = lines.chars().filter(c -> c == '\n').count(); left > 0; left--) {
      at = bytes.indexOf('\n', at) + 1;
    }
    return at;
  }

  static String latin(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  byte[] after() {
    return pack().applyTo(before);
  }

  PackedPatch pack() {
    return new PackedPatch(splices);
  }
}
