package dev.aqlc.lsp;

import dev.aqlc.driver.ProjectFile;
import dev.aqlc.driver.Workspace;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;

/**
 * What the command line has said, to be joined with each file's project file.
 *
 * @param workspace also takes the texts that are not saved, by path
 */
public record Settings(
    BiFunction<ProjectFile, Map<String, String>, Workspace> workspace,
    ToLongFunction<ProjectFile> budget) {}
