package dev.aqlc.writeback;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** Why an edit, or a document's edits, cannot be written. */
public record Refusal(String document, String origin, String reason) {
  @Override
  public String toString() {
    return Stream.of(origin, document)
            .filter(part -> !part.isEmpty())
            .map(part -> part + ": ")
            .collect(joining())
        + reason;
  }
}
