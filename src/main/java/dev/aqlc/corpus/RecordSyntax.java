package dev.aqlc.corpus;

import java.util.List;
import java.util.Map;

/** Finds the documents in the records of one file. It is thread-safe. */
interface RecordSyntax {
  /**
   * The wanted fields of a record, in order, and its values for the columns of {@code Document}.
   */
  record Parsed(List<Field> fields, Map<String, Object> columns) {}

  /** Why a record cannot be read. The message quotes none of its text. */
  final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Malformed(String reason) {
      super(reason, null, false, false);
    }
  }

  /** The record comes with its line end. */
  Parsed parse(String record);
}
