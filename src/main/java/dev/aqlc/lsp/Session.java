package dev.aqlc.lsp;

import dev.aqlc.driver.ProjectFile;
import dev.aqlc.driver.Workspace;
import dev.aqlc.syntax.SyntaxFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What the analyses of all open files share.
 *
 * @param roots the editor's workspace folders
 * @param parsed the latest syntax of each file, by name
 */
record Session(
    Settings settings,
    Abilities abilities,
    List<Path> roots,
    Map<String, SyntaxFile> parsed,
    VerdictStore verdicts) {
  Workspace workspace(ProjectFile project, Map<String, String> unsaved) {
    Workspace workspace = settings.workspace().apply(project, unsaved);
    workspace.remember(parsed);
    return workspace;
  }
}
