package dev.aqlc.corpus;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are read and replaced together, and the documents in them: a whole file, or one
 * record.
 *
 * @param raw all its text, as it stands in the file
 * @param line the one on which it begins
 * @param fault why it cannot be read, if so; it then has no parts
 * @param reread gives the texts of the parts in other bytes, unless those cannot be read
 */
public record Chunk(
    String name,
    Document raw,
    int line,
    List<Chunk.Part> parts,
    @Nullable String fault,
    Function<byte[], Optional<List<String>>> reread) {
  /**
   * A document.
   *
   * @param inChunk turns changes to its decoded text into changes to that of the chunk
   */
  public record Part(
      String name, Document document, UnaryOperator<List<Document.Splice>> inChunk) {}

  public static Chunk ofFile(String name, Document document) {
    return new Chunk(
        name,
        document,
        1,
        List.of(new Part(name, document, UnaryOperator.identity())),
        null,
        bytes -> Optional.ofNullable(document.reread(bytes)).map(again -> List.of(again.text())));
  }
}
