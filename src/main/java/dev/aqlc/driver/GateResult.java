package dev.aqlc.driver;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.Outcome;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a check found.
 *
 * @param general the diagnostics that belong to no verdict, such as compile errors
 */
public record GateResult(List<Judgement> judgements, List<Diagnostic> general) {
  /** The heading of the note that says why a finding is accepted. */
  public static final String ACCEPTED = "accepted";

  static final GateResult EMPTY = new GateResult(List.of(), List.of());

  /** What programs have in common through a shared file is kept once. */
  static GateResult merge(List<GateResult> results) {
    Set<Object> seen = new HashSet<>();
    return new GateResult(
        results.stream()
            .flatMap(result -> result.judgements.stream())
            .filter(
                j ->
                    seen.add(
                        List.of(
                            j.output().view().range(),
                            j.subject(),
                            j.file(),
                            j.statement() == null ? "" : j.statement().range(),
                            j.outcome())))
            .toList(),
        results.stream()
            .flatMap(result -> result.general.stream())
            .filter(d -> seen.add(List.of(d.range(), d.code(), d.message(), d.severity())))
            .toList());
  }

  public List<Diagnostic> diagnostics() {
    return Stream.concat(
            general.stream(),
            judgements.stream().flatMap(judgement -> judgement.diagnostics().stream()))
        .toList();
  }

  /**
   * 0 if all is well, 1 if a view is not stable or an expectation fails, 2 if the input is at
   * fault, and 3 if aqlc is.
   */
  public int exitCode() {
    int worst =
        diagnostics().stream()
            .filter(Diagnostic::isError)
            .mapToInt(d -> d.code() == Code.INTERNAL_ERROR ? 3 : d.code().faultsTheRule() ? 1 : 2)
            .max()
            .orElse(0);
    return worst == 0 && judgements.isEmpty() ? 2 : worst;
  }

  /** Such as "3 views: 2 stable, 1 unstable; 1 error". */
  public String summary() {
    List<Judgement> views =
        judgements.stream().filter(judgement -> judgement.statement() == null).toList();
    List<Judgement> statements =
        judgements.stream().filter(judgement -> judgement.statement() != null).toList();
    long unmet = general.stream().filter(d -> d.code() == Code.EXPECTATION_FAILS).count();
    long unchecked = general.stream().filter(d -> d.code() == Code.UNCHECKED_EXPECTATION).count();
    long errors = general.stream().filter(Diagnostic::isError).count() - unmet;
    return Stream.of(
            views.isEmpty() && !statements.isEmpty() ? "" : summary(views, "view"),
            statements.isEmpty() ? "" : summary(statements, "statement"),
            unmet == 0 ? "" : Texts.count(unmet, "failed expectation"),
            unchecked == 0 ? "" : Texts.count(unchecked, "unchecked expectation"),
            errors == 0 ? "" : Texts.count(errors, "error"))
        .filter(part -> !part.isEmpty())
        .collect(joining("; "));
  }

  private static String summary(List<Judgement> judgements, String noun) {
    Map<Outcome, Long> counts =
        judgements.stream()
            .collect(
                Collectors.groupingBy(Judgement::outcome, TreeMap::new, Collectors.counting()));
    long accepted = judgements.stream().filter(Judgement::isAccepted).count();
    return Texts.count(judgements.size(), noun)
        + (counts.isEmpty()
            ? " checked"
            : counts.entrySet().stream()
                .map(
                    entry ->
                        entry.getValue()
                            + " "
                            + (entry.getKey() == Outcome.READ_ONLY && noun.equals("statement")
                                ? "redact"
                                : entry.getKey().id()))
                .collect(joining(", ", ": ", "")))
        + (accepted == 0 ? "" : " (" + accepted + " accepted)");
  }
}
