package dev.aqlc.stability.search;

import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.source.Tokens;
import java.util.List;
import java.util.Optional;

/**
 * Proves a lone dictionary of single words stable, whatever its size. Each match is one whole
 * token, and so is each value, so writing one over another leaves every other token as it was.
 */
final class WordList {
  private WordList() {}

  static Optional<Ruling> prove(Inquiry inquiry) {
    boolean applies =
        inquiry.output().domains().isEmpty()
            && inquiry.body() instanceof Operator.Scan scan
            && scan.extractor() instanceof Lookup lookup
            && lookup.dictionary().missing() == null
            && lookup.entries().stream()
                .allMatch(entry -> Tokens.wordEnd(entry, 0, entry.length()) == entry.length());
    return applies ? Optional.of(new Ruling.Proved(Proof.PARTS, List.of())) : Optional.empty();
  }
}
