package dev.aqlc.maven;

import dev.aqlc.codegen.Generator;
import dev.aqlc.driver.Workspace;
import dev.aqlc.source.Texts;
import java.io.File;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** Turns each program into a Java class, and adds the classes to the compile path. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
public final class GenerateMojo extends AqlMojo {
  /** The package of the generated classes. */
  @Parameter(property = "aqlc.packageName", defaultValue = "aql")
  String packageName;

  /**
   * The root of the generated sources. Generated classes of the package that no longer have a
   * program are deleted.
   */
  @Parameter(
      property = "aqlc.outputDirectory",
      defaultValue = "${project.build.directory}/generated-sources/aql")
  File outputDirectory;

  @Parameter(defaultValue = "${project}", readonly = true)
  MavenProject project;

  /** Maven makes one for each execution. */
  public GenerateMojo() {}

  @Override
  void run(Workspace workspace, Workspace.Found found) throws MojoFailureException {
    Generator.Result result =
        Generator.generate(workspace, found, outputDirectory.toPath(), packageName);
    result.diagnostics().forEach(this::print);
    if (result.failed()) {
      throw new MojoFailureException("the AQL does not compile");
    }
    Generator.removeOthers(outputDirectory.toPath(), packageName, result.files());
    project.addCompileSourceRoot(outputDirectory.getPath());
    getLog()
        .info(
            "Generated "
                + result.rewritten()
                + " of "
                + Texts.count(result.files().size(), "source file")
                + " in "
                + outputDirectory);
  }
}
