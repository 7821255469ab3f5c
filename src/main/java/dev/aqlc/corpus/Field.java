package dev.aqlc.corpus;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * One text of a record.
 *
 * @param name its column or its path
 * @param offsets where each of its units begins in the record, and then where it ends
 * @param spelling turns changes that are placed in the record into what the format needs there
 */
record Field(
    String name,
    String text,
    IntUnaryOperator offsets,
    UnaryOperator<List<Document.Splice>> spelling) {
  /** Changes to its text, as changes to the record. */
  List<Document.Splice> inRecord(List<Document.Splice> splices) {
    return splices.isEmpty()
        ? splices
        : spelling.apply(
            splices.stream()
                .map(
                    splice ->
                        new Document.Splice(
                            offsets.applyAsInt(splice.begin()),
                            offsets.applyAsInt(splice.end()),
                            splice.text()))
                .toList());
  }
}
