package dev.aqlc.lsp;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Supplies;
import dev.aqlc.source.Digests;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.SyntaxFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * For each verdict of a plan, the statements that it can depend on: its <em>footprint</em>. Two
 * verdicts whose footprints have the same texts are the same, wherever those texts stand.
 *
 * <p>A view's footprint is its statement and, following {@link Plan#links}, all that this names. A
 * statement's has those of all statements, since it is judged against their views. What is not
 * reached by a name, such as the files of dictionaries, is in every footprint.
 */
final class Footprints {
  /** The extents are in an order that their texts alone decide. */
  record Footprint(String digest, List<SourceRange> extents) {}

  private final Plan plan;
  private final Map<Source, SyntaxFile> files = new HashMap<>();
  private final Map<SourceRange, Set<SourceRange>> named = new HashMap<>();
  private final Map<SourceRange, String> digests = new HashMap<>();
  private final String common;

  Footprints(Plan plan, List<SyntaxFile> syntax, String options) {
    this.plan = plan;
    syntax.forEach(file -> files.put(file.source(), file));
    plan.links().stream()
        .sorted(Comparator.comparingInt(link -> link.use().begin()))
        .forEach(
            link ->
                extent(link.use())
                    .ifPresent(
                        user ->
                            extent(link.definition())
                                .ifPresent(
                                    named.computeIfAbsent(user, key -> new LinkedHashSet<>())
                                        ::add)));
    Supplies supplies = plan.files().supplies();
    common =
        Digests.of(
            Stream.of(
                    Stream.of(
                        options,
                        plan.files().entries(),
                        supplies.language(),
                        supplies.dictionaries(),
                        supplies.tables()),
                    plan.sources().stream()
                        .filter(source -> !files.containsKey(source))
                        .map(source -> source.name() + Digests.of(source.text())),
                    syntax.stream()
                        .flatMap(file -> file.extents().stream())
                        .map(SourceRange::text)
                        .filter(
                            text ->
                                text.matches(
                                    "(?s)(?:/\\*\\*.*?\\*/\\s*)*+(?:module|require|set)\\b.*")))
                .flatMap(parts -> parts)
                .map(String::valueOf)
                .collect(joining("\0")));
  }

  private Optional<SourceRange> extent(SourceRange place) {
    return Optional.ofNullable(files.get(place.source()))
        .flatMap(file -> file.extentAt(place.begin()));
  }

  Footprint of(Output output, Set<String> accepted) {
    return of(output.name() + new TreeSet<>(accepted), Stream.of(output.view().range()));
  }

  Footprint of(CleaningStatement statement) {
    return of(
        "statement "
            + plan.statements().stream()
                .map(CleaningStatement::range)
                .toList()
                .indexOf(statement.range()),
        plan.statements().stream().map(CleaningStatement::range));
  }

  private Footprint of(String subject, Stream<SourceRange> roots) {
    List<SourceRange> extents =
        roots.flatMap(root -> extent(root).stream()).collect(toCollection(ArrayList::new));
    Set<SourceRange> seen = new HashSet<>(extents);
    for (int i = 0; i < extents.size(); i++) {
      named.getOrDefault(extents.get(i), Set.of()).stream()
          .filter(seen::add)
          .forEachOrdered(extents::add);
    }
    return new Footprint(
        Digests.of(
            common
                + subject
                + extents.stream()
                    .map(
                        extent ->
                            digests.computeIfAbsent(
                                extent, key -> Digests.of(key.source().name() + "\0" + key.text())))
                    .collect(joining())),
        extents);
  }
}
