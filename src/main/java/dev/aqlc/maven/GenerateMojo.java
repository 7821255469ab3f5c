package dev.aqlc.maven;

import dev.aqlc.codegen.Generator;
import dev.aqlc.driver.ProjectFile;
import dev.aqlc.driver.Workspace;
import dev.aqlc.source.Texts;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Turns each program into a Java class, and adds the classes to the compile path. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
public final class GenerateMojo extends AqlMojo {
  /** The package of the generated classes. */
  @Parameter(property = "aqlc.packageName", defaultValue = "aql")
  String packageName;

  /**
   * The root of the generated sources. Generated classes that no execution has a program for are
   * deleted.
   */
  @Parameter(
      property = "aqlc.outputDirectory",
      defaultValue = "${project.build.directory}/generated-sources/aql")
  File outputDirectory;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true)
  MojoExecution execution;

  /** Maven makes one for each execution. */
  public GenerateMojo() {}

  @Override
  void run(ProjectFile settings, Workspace workspace, Workspace.Found found)
      throws MojoFailureException {
    Path root = outputDirectory.toPath().toAbsolutePath().normalize();
    Generator.Result result = Generator.generate(workspace, found, root, packageName);
    result.diagnostics().forEach(this::print);
    if (result.failed()) {
      throw new MojoFailureException("the AQL does not compile");
    }
    Claims claims = new Claims(project, execution);
    List<Path> packages = claims.folders();
    claims.record(result.files());
    List<Path> kept = claims.all();
    Generator.removeOthers(root, packageName, kept);
    packages.forEach(folder -> Generator.removeOthers(folder, kept));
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
