package dev.aqlc.maven;

import dev.aqlc.driver.Checking;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.Workspace;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.CheckOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Fails the build if an output view is not stable. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true)
public final class CheckMojo extends AqlMojo {
  /** A file of accepted findings. */
  @Parameter(property = "aqlc.baseline")
  @Nullable File baseline;

  /** Records today's findings in the baseline file, instead of failing on them. */
  @Parameter(property = "aqlc.writeBaseline", defaultValue = "false")
  boolean writeBaseline;

  /** The automaton states that a view may use. */
  @Parameter(property = "aqlc.budget", defaultValue = "1000000")
  long budget;

  /** Where to write a JSON report. */
  @Parameter(property = "aqlc.jsonReport")
  @Nullable File jsonReport;

  /** Where to write a SARIF report. */
  @Parameter(property = "aqlc.sarifReport")
  @Nullable File sarifReport;

  /** Where to write a JUnit XML report. */
  @Parameter(property = "aqlc.junitReport")
  @Nullable File junitReport;

  /** The folder that SARIF locations are relative to. */
  @Parameter(defaultValue = "${session.executionRootDirectory}", readonly = true)
  File root;

  /** Maven makes one for each execution. */
  public CheckMojo() {}

  @Override
  void run(Workspace workspace, Workspace.Found found)
      throws MojoFailureException, MojoExecutionException {
    if (writeBaseline && baseline == null) {
      throw new MojoFailureException("writeBaseline needs the baseline parameter");
    }
    Path accepted = baseline == null ? null : baseline.toPath();
    List<Checking.Report> reports =
        Stream.of(
                report(ReportFormat.JSON, jsonReport),
                report(ReportFormat.SARIF, sarifReport),
                report(ReportFormat.JUNIT, junitReport))
            .flatMap(Optional::stream)
            .toList();
    GateResult result =
        new Checking(
                new CheckOptions(false, budget, jsonReport != null, true),
                1,
                accepted,
                writeBaseline ? accepted : null,
                reports)
            .run(workspace, found, note -> getLog().info(Texts.escape(note)), this::show);
    switch (result.exitCode()) {
      case 0 -> getLog().info(result.summary());
      case 3 -> throw new MojoExecutionException("aqlc has a bug; " + result.summary());
      default -> throw new MojoFailureException(result.summary());
    }
  }

  private void show(GateResult result) {
    result.diagnostics().forEach(this::print);
    result
        .judgements()
        .forEach(
            judgement ->
                getLog().info(Texts.escape(judgement.subject() + ": " + judgement.summary())));
  }

  private Optional<Checking.Report> report(ReportFormat format, @Nullable File file) {
    return Optional.ofNullable(file).map(wanted -> format.to(wanted.toPath(), root.toPath()));
  }
}
