package dev.aqlc.cli;

import dev.aqlc.codegen.Generator;
import dev.aqlc.driver.Workspace;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Turn each program into a Java class with a record for each output view.",
    sortOptions = false)
final class CompileCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "An .aql file, or a folder of files or modules.")
  List<Path> paths;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The root of the generated sources.")
  Path folder;

  @Option(names = "--package", paramLabel = "P", description = "Their Java package (default: aql).")
  String packageName = "aql";

  @Mixin ProgramOptions program;

  @Override
  int run(Terminal terminal) throws IOException {
    program.readProject(paths);
    Workspace workspace = program.workspace();
    Generator.Result result =
        Generator.generate(workspace, workspace.find(paths), folder, packageName);
    terminal.report(result.diagnostics());
    for (Path file : result.files()) {
      terminal.out().append(Texts.escape(file.toString())).append('\n');
    }
    return result.failed() ? 2 : 0;
  }
}
