package dev.aqlc.bench;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.Workspace;
import dev.aqlc.source.DeepStack;
import dev.aqlc.stability.CheckOptions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks every AQL file below a folder as a program of its own, and tallies the results. Arguments:
 * the folder, then a search path.
 */
public final class Survey {
  private Survey() {}

  public static void main(String[] args) {
    List<Path> searchPath = Arrays.stream(args).map(Path::of).toList();
    Map<String, Integer> tally = new TreeMap<>();
    DeepStack.forEachOrdered(
        Workspace.walk(searchPath.get(0)),
        2,
        file -> check(file, searchPath),
        keys -> keys.forEach(key -> tally.merge(key, 1, Integer::sum)));
    tally.forEach((key, count) -> System.out.printf("%6d  %s%n", count, key));
  }

  private static List<String> check(Path file, List<Path> searchPath) {
    long start = System.nanoTime();
    Workspace workspace =
        new Workspace(
            Stream.concat(Stream.of(file.getParent().getParent()), searchPath.stream()).toList(),
            Map.of());
    GateResult result =
        Gate.run(
            workspace,
            workspace.find(List.of(file)),
            CheckOptions.verdictOnly(Budget.DEFAULT),
            1,
            note -> {});
    Set<Code> errors =
        result.general().stream()
            .filter(Diagnostic::isError)
            .map(Diagnostic::code)
            .collect(Collectors.toCollection(TreeSet::new));
    String status =
        errors.isEmpty()
            ? "compiles"
            : errors.contains(Code.INTERNAL_ERROR)
                ? "BUG"
                : errors.equals(Set.of(Code.NOTHING_TO_CHECK))
                    ? "compiles, with no output view"
                    : errors.equals(Set.of(Code.UNSUPPORTED_CONSTRUCT))
                        ? "an output needs a construct that is left out"
                        : "has errors: " + errors.iterator().next().id();
    System.err.printf(
        "%s\t%.1f s\t%s\t%s%n", file, (System.nanoTime() - start) / 1e9, status, result.summary());
    result.diagnostics().stream()
        .filter(d -> d.isError() && (d.code() == Code.UNPROVEN || !d.code().isFinding()))
        .forEach(
            d -> System.err.println("  " + d.code().id() + "\t" + d.range() + "\t" + d.message()));
    return Stream.concat(
            Stream.of("files", "file " + status),
            result.judgements().stream().map(judgement -> "view " + judgement.outcome().id()))
        .toList();
  }
}
