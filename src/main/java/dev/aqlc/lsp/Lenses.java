package dev.aqlc.lsp;

import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.Judgement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.Command;

/** The verdict above each output view and each statement. */
final class Lenses {
  private Lenses() {}

  static List<CodeLens> of(Analysis analysis) {
    List<Judgement> known = analysis.soFar().judgements();
    // Another program that includes the file can have other verdicts.
    String program =
        analysis.includer().map(path -> ", as a part of " + path.getFileName()).orElse("");
    Map<SourceRange, String> titles = new LinkedHashMap<>();
    analysis
        .plan()
        .outputs()
        .forEach(
            output ->
                analysis.placeOf(output).ifPresent(place -> titles.put(place, "checking...")));
    analysis.plan().statements().forEach(statement -> titles.put(statement.range(), "checking..."));
    for (Judgement judgement : known) {
      CleaningStatement statement = judgement.statement();
      (statement == null ? analysis.placeOf(judgement.output()) : Optional.of(statement.range()))
          .ifPresent(place -> titles.put(place, judgement.summary() + program));
    }
    return titles.entrySet().stream()
        .filter(entry -> analysis.isHere(entry.getKey()))
        .map(
            entry ->
                new CodeLens(
                    Places.range(entry.getKey().atBegin()),
                    new Command(entry.getValue(), ""),
                    null))
        .toList();
  }
}
