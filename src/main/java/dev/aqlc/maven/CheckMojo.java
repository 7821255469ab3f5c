package dev.aqlc.maven;

import static java.util.Objects.requireNonNullElse;

import dev.aqlc.driver.Checking;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.ProjectFile;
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

/** Fails the build if an output view is not stable, or an expectation does not hold. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true)
public final class CheckMojo extends AqlMojo {
  /** A file of accepted findings. By default, that of aqlc.project.json. */
  @Parameter(property = "aqlc.baseline")
  @Nullable File baseline;

  /** Records today's findings in the baseline file, instead of failing on them. */
  @Parameter(property = "aqlc.writeBaseline", defaultValue = "false")
  boolean writeBaseline;

  /**
   * The automaton states that a view may use. By default, those of aqlc.project.json, or 1000000.
   */
  @Parameter(property = "aqlc.budget")
  @Nullable Long budget;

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
  void run(ProjectFile settings, Workspace workspace, Workspace.Found found)
      throws MojoFailureException, MojoExecutionException {
    Path accepted = baseline == null ? settings.baseline() : baseline.toPath();
    if (writeBaseline && accepted == null) {
      throw new MojoFailureException(
          "writeBaseline needs the baseline parameter, or a baseline in " + ProjectFile.NAME);
    }
    long states = requireNonNullElse(budget, settings.states());
    List<Checking.Report> reports =
        Stream.of(
                report(ReportFormat.JSON, jsonReport),
                report(ReportFormat.SARIF, sarifReport),
                report(ReportFormat.JUNIT, junitReport))
            .flatMap(Optional::stream)
            .toList();
    GateResult result =
        new Checking(
                new CheckOptions(false, states, jsonReport != null, true),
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
