package dev.aqlc.report;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.driver.Checking;
import dev.aqlc.driver.GateResult;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.Judgement;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** The formats of a check's report. Each shows compile errors as well as findings. */
public enum ReportFormat {
  TEXT,
  JSON,
  SARIF,
  GITHUB,
  JUNIT;

  /** Files are named relative to {@code root} in the formats that a repository's tools read. */
  public String render(GateResult result, Path root, boolean colour) {
    return switch (this) {
      case TEXT -> text(result, colour);
      case JSON -> JsonReport.render(result);
      case SARIF -> new SarifReport(root).render(result);
      case GITHUB -> GithubReport.render(result, root);
      case JUNIT -> JunitReport.render(result);
    };
  }

  /** The format that a file's ending says, or else text. */
  public static ReportFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.matches(".*\\.sarif(\\.json)?")
        ? SARIF
        : name.endsWith(".json") ? JSON : name.endsWith(".xml") ? JUNIT : TEXT;
  }

  /** A report in this format, for a file. */
  public Checking.Report to(Path file, Path root) {
    return new Checking.Report(file, result -> render(result, root, false));
  }

  /** Whether it shows which of the paper's conditions fail, which takes time to find. */
  public boolean listsConditions() {
    return this == JSON;
  }

  private static String text(GateResult result, boolean colour) {
    StringBuilder out = new StringBuilder();
    result
        .diagnostics()
        .forEach(diagnostic -> out.append(Renderer.render(diagnostic, colour)).append('\n'));
    for (Judgement judgement : result.judgements()) {
      String style = judgement.outcome().passes() ? "32" : judgement.passesGate() ? "33" : "31";
      out.append(Texts.escape(judgement.file() + ": " + judgement.subject() + ": "))
          .append(Renderer.paint(Texts.escape(judgement.summary()), style, colour))
          .append('\n');
    }
    return out.append(Renderer.paint(result.summary(), "1", colour)).append('\n').toString();
  }

  /** A diagnostic without its source lines, for tools that show those themselves. */
  public static String prose(Diagnostic diagnostic) {
    Stream<String> labels =
        diagnostic.labels().stream()
            .filter(label -> !label.text().isEmpty())
            .map(
                label -> {
                  String text = label.range().text().lines().findFirst().orElse("");
                  return "`"
                      + (text.length() > 80 ? text.substring(0, 70) + "..." : text)
                      + "`: "
                      + label.text();
                });
    return Stream.of(
            Stream.of(diagnostic.message()),
            labels,
            diagnostic.notes().stream().map(Diagnostic.Note::toString),
            diagnostic.fixes().stream()
                .flatMap(
                    fix ->
                        Stream.concat(
                            Stream.of("fix: " + fix.markedTitle()),
                            fix.losses().stream().map(Diagnostic.Note::toString))))
        .flatMap(lines -> lines)
        .map(Texts::escape)
        .collect(joining("\n"));
  }
}
