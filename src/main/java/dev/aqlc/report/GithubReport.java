package dev.aqlc.report;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.driver.GateResult;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.source.Source;
import java.nio.file.Path;

/** GitHub Actions workflow commands, one line for each diagnostic. */
final class GithubReport {
  private GithubReport() {}

  static String render(GateResult result, Path root) {
    StringBuilder out = new StringBuilder();
    for (Diagnostic d : result.diagnostics()) {
      Source.Position start = d.range().start();
      Source.Position stop = d.range().stop();
      out.append("::")
          .append(d.severity() == Severity.NOTE ? "notice" : d.severity().id())
          .append(" file=")
          .append(property(SourceFiles.relative(d.file(), root)))
          .append(",line=")
          .append(start.line())
          .append(",endLine=")
          .append(stop.line());
      if (start.line() == stop.line()) {
        out.append(",col=").append(start.column()).append(",endColumn=").append(stop.column());
      }
      out.append(",title=")
          .append(property("aqlc: " + d.code().id()))
          .append("::")
          .append(data(ReportFormat.prose(d)))
          .append('\n');
    }
    return out.append(result.summary()).append('\n').toString();
  }

  private static String data(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String property(String text) {
    return data(text).replace(":", "%3A").replace(",", "%2C");
  }
}
