package dev.aqlc.lsp;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.source.SourceRange;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.lsp4j.DiagnosticRelatedInformation;
import org.eclipse.lsp4j.DiagnosticSeverity;

/** Diagnostics as the editor shows them in one file. */
record Problems(Analysis analysis) {
  /** At its first label here or, for a finding, at its view. */
  Optional<SourceRange> placeOf(Diagnostic diagnostic) {
    Stream<SourceRange> view =
        Stream.ofNullable(diagnostic.view())
            .flatMap(name -> analysis.plan().output(name).stream())
            .flatMap(output -> analysis.placeOf(output).stream());
    return Stream.concat(diagnostic.labels().stream().map(Label::range), view)
        .filter(analysis::isHere)
        .findFirst();
  }

  List<org.eclipse.lsp4j.Diagnostic> convert(List<Diagnostic> diagnostics) {
    boolean isBound = analysis.isBound();
    return diagnostics.stream()
        .filter(d -> d.code() != Code.NOTHING_TO_CHECK)
        .filter(d -> placeOf(d).isPresent() || (d.isError() && concerns(d, isBound)))
        .map(this::convert)
        .toList();
  }

  /**
   * Whether an error in another file belongs on the first line: a finding if this file is the
   * program that it fails, and any other if it can keep this file's views from being checked.
   */
  private boolean concerns(Diagnostic error, boolean isBound) {
    return error.code().faultsTheRule()
        ? analysis.includer().isEmpty()
        : !isBound || analysis.reaches(error.range());
  }

  private String message(Diagnostic d) {
    SourceRange range = d.range();
    return (d.labels().stream().map(Label::range).anyMatch(analysis::isHere)
            ? ""
            : "in %s:%d: "
                .formatted(Path.of(range.source().name()).getFileName(), range.start().line()))
        + ReportFormat.prose(d)
        + analysis
            .includer()
            .filter(program -> d.code().isFinding())
            .map(program -> "\nchecked as a part of " + program.getFileName())
            .orElse("");
  }

  org.eclipse.lsp4j.Diagnostic convert(Diagnostic d) {
    Optional<SourceRange> place = placeOf(d);
    DiagnosticSeverity severity =
        d.isError()
            ? DiagnosticSeverity.Error
            : d.severity() == Severity.WARNING
                ? DiagnosticSeverity.Warning
                : DiagnosticSeverity.Information;
    org.eclipse.lsp4j.Diagnostic converted =
        new org.eclipse.lsp4j.Diagnostic(
            Places.range(place.orElse(d.range().source().range(0, 0))),
            message(d),
            severity,
            "aqlc",
            d.code().id());
    if (analysis.session.abilities().showsRelatedPlaces()) {
      converted.setRelatedInformation(
          d.labels().stream()
              .filter(label -> !place.equals(Optional.of(label.range())))
              .map(
                  label ->
                      new DiagnosticRelatedInformation(
                          analysis.places.location(label.range()),
                          label.text().isEmpty() ? d.message() : label.text()))
              .toList());
    }
    return converted;
  }
}
