package dev.aqlc.maven;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.driver.ProjectFile;
import dev.aqlc.driver.Workspace;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.source.Texts;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.DirectoryScanner;

/** What both goals share: finding the programs, and printing diagnostics. */
public abstract class AqlMojo extends AbstractMojo {
  /** The folder of programs. */
  @Parameter(property = "aqlc.sourceDirectory", defaultValue = "${project.basedir}/src/main/aql")
  File sourceDirectory;

  /** Patterns for the files to take, relative to the source folder. By default, every .aql file. */
  @Parameter List<String> includes = List.of();

  /** Patterns for the files to leave out. */
  @Parameter List<String> excludes = List.of();

  /**
   * Further folders with included files, dictionaries and modules. They come before those of
   * aqlc.project.json.
   */
  @Parameter List<File> searchPath = List.of();

  /** Leaves out this execution. As a property, it leaves out those of both goals. */
  @Parameter(property = "aqlc.skip", defaultValue = "false")
  boolean skip;

  @Parameter(defaultValue = "${project}", readonly = true)
  MavenProject project;

  AqlMojo() {}

  abstract void run(ProjectFile settings, Workspace workspace, Workspace.Found found)
      throws MojoFailureException, MojoExecutionException;

  @Override
  public final void execute() throws MojoFailureException, MojoExecutionException {
    if (skip) {
      getLog().info("Skipping aqlc");
      return;
    }
    List<Path> files = sourceDirectory.isDirectory() ? programs() : List.of();
    if (files.isEmpty()) {
      // A parent declares the plugin for its modules, and seldom has programs of its own.
      if (project.getPackaging().equals("pom")) {
        getLog().info("Skipping aqlc: the packaging is pom, and there are no programs");
        return;
      }
      throw new MojoFailureException(
          sourceDirectory.isDirectory()
              ? "there is no .aql file to take in " + sourceDirectory
              : "there is no folder " + sourceDirectory + "; set sourceDirectory, or skip");
    }
    try {
      ProjectFile settings = ProjectFile.around(sourceDirectory.toPath());
      Workspace workspace =
          settings.workspace(searchPath.stream().map(File::toPath).toList(), Map.of());
      Workspace.Found found = new Workspace.Found(workspace.group(files), List.of());
      settings.passedOver(found.programs()).forEach(note -> getLog().warn(Texts.escape(note)));
      run(settings, workspace, found);
    } catch (InputException e) {
      throw new MojoFailureException(e.reason(), e);
    }
  }

  private List<Path> programs() {
    DirectoryScanner scanner = new DirectoryScanner();
    scanner.setBasedir(sourceDirectory);
    scanner.setIncludes(includes.isEmpty() ? new String[] {"**"} : includes.toArray(new String[0]));
    scanner.setExcludes(excludes.toArray(new String[0]));
    scanner.addDefaultExcludes();
    scanner.scan();
    return Arrays.stream(scanner.getIncludedFiles())
        .map(name -> sourceDirectory.toPath().resolve(name).normalize())
        .filter(SourceFiles::isProgram)
        .sorted()
        .toList();
  }

  /** The first line has the compiler plugin's form, which IDEs turn into a link. */
  final void print(Diagnostic diagnostic) {
    Source.Position start = diagnostic.range().start();
    String heading =
        Texts.escape(
            diagnostic.file()
                + ":["
                + start.line()
                + ","
                + start.column()
                + "] "
                + diagnostic.message()
                + " ["
                + diagnostic.code().id()
                + "]");
    String text =
        Stream.concat(Stream.of(heading), Renderer.render(diagnostic, false).lines().skip(2))
            .collect(joining(System.lineSeparator()));
    switch (diagnostic.severity()) {
      case ERROR -> getLog().error(text);
      case WARNING -> getLog().warn(text);
      case NOTE -> getLog().info(heading + " (accepted)");
    }
  }
}
