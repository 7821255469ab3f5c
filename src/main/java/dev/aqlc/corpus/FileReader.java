package dev.aqlc.corpus;

import dev.aqlc.io.Encoding;
import dev.aqlc.io.FileStamp;
import dev.aqlc.io.Gzip;
import dev.aqlc.io.NotText;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;

/** Works out what a file among the documents holds, and reads it. */
record FileReader(
    Layout layout,
    Corpus.Exports exports,
    BiFunction<Path, byte[], Optional<String>> diffs,
    boolean isAlone) {
  /**
   * Above this size, the start of a file is looked at first, since it often shows that the rest is
   * not needed.
   */
  private static final int SMALL = 1 << 22;

  Content read(Corpus.Entry entry, Reading reading) {
    Path path = entry.path();
    FileStamp stamp = FileStamp.of(path);
    boolean packed = Gzip.isGzip(path);
    Layout.Format format =
        layout.fields().isEmpty() ? null : layout.formatOf(entry.name()).orElse(null);
    if (format == null && isAlone && !layout.fields().isEmpty()) {
      throw new InputException(
          "cannot tell from its name what kind of records "
              + entry.name()
              + " holds; pass `--records jsonl`, `csv` or `tsv`");
    }
    boolean whole = stamp.size() <= SMALL && !packed && format == null;
    try {
      byte[] start = whole ? TextFile.readBytes(path, TextFile.MAX_BYTES) : start(path, packed);
      Optional<String> export =
          stamp.size() < 0
              ? Optional.empty()
              : exports.recognise(path, start).or(() -> diffs.apply(path, start));
      if (export.isPresent()) {
        return new Content.Export("it is " + export.get());
      }
      if (format != null) {
        return new Content.Records(new RecordFile(entry, layout, format, reading, start), stamp);
      }
      if (!whole) {
        Encoding.ofStart(start, reading.encoding(), isAlone);
      }
      if (stamp.size() > TextFile.MAX_BYTES) {
        return new Content.Unreadable(
            "it has "
                + Texts.count(stamp.size(), "byte")
                + ", and the limit is "
                + Texts.number(TextFile.MAX_BYTES));
      }
      return text(
          whole ? start : TextFile.readBytes(path, TextFile.MAX_BYTES), packed, stamp, reading);
    } catch (NotText e) {
      return e.isBinary()
          ? new Content.Binary(e.reason() + (packed ? ", in gzip" : ""))
          : new Content.Unreadable(e.advice("--encoding"));
    } catch (IOException e) {
      return new Content.Unreadable(Gzip.damage(e));
    }
  }

  private static byte[] start(Path file, boolean packed) throws IOException {
    if (!packed) {
      return TextFile.readStart(file);
    }
    try (InputStream in = Gzip.open(file)) {
      return in.readNBytes(Encoding.SNIFF);
    }
  }

  private Content text(byte[] bytes, boolean packed, FileStamp stamp, Reading reading) {
    try {
      return new Content.Text(
          new Document(
              TextFile.decode(packed ? Gzip.unpack(bytes) : bytes, reading.encoding(), isAlone),
              reading),
          stamp,
          bytes,
          packed);
    } catch (InputException e) {
      return new Content.Unreadable(e.reason());
    }
  }
}
