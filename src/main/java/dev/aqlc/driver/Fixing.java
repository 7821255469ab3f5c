package dev.aqlc.driver;

import static java.util.stream.Collectors.joining;

import dev.aqlc.bind.Binder;
import dev.aqlc.corpus.Listener;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.replay.Expectations;
import dev.aqlc.writeback.RevisedSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The service behind {@code check --fix} and {@code check --diff}: it makes the repairs that lose
 * nothing ordinary.
 */
public final class Fixing {
  /** A repair can bring the next fault of its view to light, so programs are checked again. */
  private static final int MAX_ROUNDS = 50;

  private Fixing() {}

  /** The files with their repairs, in memory. Each repair is told to the listener. */
  public static List<RevisedSource> repaired(
      Checking checking, Workspace workspace, List<Path> paths, Listener listener) {
    Map<String, RevisedSource> files = new TreeMap<>();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Workspace now =
          workspace.with(
              files.entrySet().stream()
                  .collect(Collectors.toMap(Map.Entry::getKey, file -> file.getValue().text())));
      List<Diagnostic> chosen =
          keepingExpectations(
              apart(checking.open(now, now.find(paths), listener)), now, paths, listener);
      if (chosen.isEmpty()) {
        break;
      }
      chosen.stream()
          .map(finding -> finding.fixes().get(0))
          .collect(Collectors.groupingBy(fix -> fix.source().name()))
          .forEach(
              (name, fixes) ->
                  files
                      .computeIfAbsent(name, key -> new RevisedSource(fixes.get(0).source()))
                      .change(fixes.stream().flatMap(fix -> fix.replacements().stream()).toList()));
      for (Diagnostic finding : chosen) {
        Fix fix = finding.fixes().get(0);
        listener.note(
            "for `"
                + finding.view()
                + "` in "
                + fix.source().name()
                + ": "
                + fix.title()
                + fix.losses().stream().map(loss -> "; " + loss).collect(joining()));
      }
    }
    return List.copyOf(files.values());
  }

  /**
   * Each repair keeps those of its own program. Another program may share the rule, and two repairs
   * may do together what neither does alone.
   */
  private static List<Diagnostic> keepingExpectations(
      List<Diagnostic> findings, Workspace workspace, List<Path> paths, Listener listener) {
    List<Plan> plans =
        findings.isEmpty()
            ? List.of()
            : workspace.find(paths).programs().stream()
                .map(workspace::compile)
                .filter(plan -> !plan.expectations().isEmpty())
                .toList();
    List<List<Boolean>> holding = plans.stream().map(Expectations::holding).toList();
    List<Diagnostic> kept = new ArrayList<>();
    for (Diagnostic finding : findings) {
      kept.add(finding);
      if (!IntStream.range(0, plans.size())
          .allMatch(i -> Expectations.areKept(holding.get(i), repaired(plans.get(i), kept)))) {
        kept.remove(kept.size() - 1);
        listener.note(
            "left `" + finding.view() + "` as it is, since its repair would break an `@expect`");
      }
    }
    return kept;
  }

  private static Plan repaired(Plan plan, List<Diagnostic> findings) {
    Map<String, String> texts = plan.texts();
    findings.stream()
        .map(finding -> finding.fixes().get(0))
        .collect(Collectors.toMap(fix -> fix.source().name(), fix -> fix, Fix::and))
        .forEach((name, fix) -> texts.replace(name, fix.apply()));
    return Binder.compile(plan.files(), texts);
  }

  /** Each was proved alone, so a round takes one for each view, and no two for one line. */
  private static List<Diagnostic> apart(List<Diagnostic> findings) {
    Set<Object> taken = new HashSet<>();
    List<Diagnostic> chosen = new ArrayList<>();
    for (Diagnostic finding : findings) {
      if (!finding.fixes().isEmpty() && !finding.fixes().get(0).isLastResort()) {
        Set<Object> claims =
            new HashSet<>(Set.of(List.of(finding.file(), String.valueOf(finding.view()))));
        for (Fix.Replacement replacement : finding.fixes().get(0).replacements()) {
          SourceRange range = replacement.range();
          IntStream.rangeClosed(range.start().line(), range.stop().line())
              .forEach(line -> claims.add(List.of(range.source().name(), line)));
        }
        if (Collections.disjoint(taken, claims)) {
          taken.addAll(claims);
          chosen.add(finding);
        }
      }
    }
    return chosen;
  }
}
