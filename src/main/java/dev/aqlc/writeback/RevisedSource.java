package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Document;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.NotText;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A program's file with repairs made in it, one round after another. Every byte that they do not
 * touch stays.
 */
public final class RevisedSource {
  private final Source original;

  /** What has become of each line of the original. */
  private final List<Document.Splice> lines = new ArrayList<>();

  public RevisedSource(Source original) {
    this.original = original;
    String text = original.text();
    for (int at = 0; at < text.length(); ) {
      int end = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at) + 1;
      lines.add(new Document.Splice(at, end, text.substring(at, end)));
      at = end;
    }
  }

  public String text() {
    return lines.stream().map(Document.Splice::text).collect(joining());
  }

  /** The replacements are of the present text, and do not overlap. */
  public void change(List<Fix.Replacement> replacements) {
    replacements.stream()
        .sorted(Comparator.comparingInt(each -> -each.range().begin()))
        .forEachOrdered(this::change);
  }

  private void change(Fix.Replacement replacement) {
    int index = 0;
    int begin = replacement.range().begin();
    while (index + 1 < lines.size() && begin >= lines.get(index).text().length()) {
      begin -= lines.get(index++).text().length();
    }
    int end = begin + replacement.range().text().length();
    Document.Splice line = lines.get(index);
    while (end > line.text().length()) {
      Document.Splice next = lines.remove(index + 1);
      line = new Document.Splice(line.begin(), next.end(), line.text() + next.text());
    }
    lines.set(
        index,
        new Document.Splice(
            line.begin(),
            line.end(),
            line.text().substring(0, begin) + replacement.text() + line.text().substring(end)));
  }

  private Path file() {
    return Path.of(original.name());
  }

  private Patch patch() {
    Document document;
    try {
      document =
          Document.of(
              TextFile.decode(TextFile.readBytes(file(), SourceFiles.MAX_BYTES), null, false));
    } catch (NotText e) {
      throw new InputException(
          "cannot repair " + file() + ": " + e.reason() + "; save it as UTF-8");
    }
    if (!document.decoded().equals(original.text())) {
      throw new InputException("cannot repair " + file() + ": it has changed since it was checked");
    }
    if (!document.file().isDamaged() && !document.charset().newEncoder().canEncode(text())) {
      throw new InputException(
          "cannot repair " + file() + " in " + document.charset() + "; save it as UTF-8");
    }
    return Patch.of(
        document,
        lines.stream()
            .filter(
                line -> !line.text().equals(original.text().substring(line.begin(), line.end())))
            .map(RevisedSource::withoutLineEnd)
            .toList());
  }

  /** A unified diff, for the folder that names are relative to. */
  public byte[] diff() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(
        UnifiedDiff.header(SourceFiles.relative(original.name(), Path.of("")).getBytes(UTF_8)));
    out.writeBytes(UnifiedDiff.hunks(patch(), 1, 0));
    return out.toByteArray();
  }

  public void write() {
    byte[] bytes = patch().after();
    AtomicFiles.write(file(), out -> out.write(bytes));
  }

  /** With it, a diff would show the next line as changed. */
  private static Document.Splice withoutLineEnd(Document.Splice line) {
    return line.text().endsWith("\n")
        ? new Document.Splice(
            line.begin(), line.end() - 1, line.text().substring(0, line.text().length() - 1))
        : line;
  }
}
