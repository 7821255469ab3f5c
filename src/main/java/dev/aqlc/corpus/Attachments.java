package dev.aqlc.corpus;

import dev.aqlc.plan.Key;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Metadata} of each document of a run. Its label is its name, unless it is given
 * another.
 *
 * @param common what every document has, where it has nothing of its own
 * @param files those that it was read from
 */
public record Attachments(Map<String, Metadata> byDocument, Metadata common, List<Path> files) {
  public static final Attachments NONE = new Attachments(Map.of(), Metadata.NONE, List.of());

  public Metadata of(String document) {
    Metadata own = byDocument.get(document);
    return (own == null ? common : own.orElse(common.columns()).with(common.key()))
        .orElse(Map.of(Metadata.LABEL, document));
  }

  /** The fields of a record come first. */
  public Metadata of(String name, Document document) {
    Metadata given = of(name);
    return document.columns().isEmpty()
        ? given
        : new Metadata(document.columns(), given.views(), given.key()).orElse(given.columns());
  }

  public static Attachments only(Metadata metadata) {
    return new Attachments(Map.of(), metadata, List.of());
  }

  public Attachments with(@Nullable Key key) {
    return new Attachments(byDocument, common.with(key), files);
  }

  private Stream<Metadata> all() {
    return Stream.concat(Stream.of(common), byDocument.values().stream());
  }

  /** The columns that some document has. */
  public Set<String> columns() {
    return Stream.concat(
            Stream.of(Metadata.LABEL),
            all().flatMap(metadata -> metadata.columns().keySet().stream()))
        .collect(Collectors.toSet());
  }

  /** The external views that some document has. */
  public Set<String> views() {
    return all()
        .flatMap(metadata -> metadata.views().keySet().stream())
        .collect(Collectors.toSet());
  }

  /**
   * Throws if there is an external view that the program does not declare, as a misspelt one would
   * be. Further columns are harmless.
   */
  public void requireDeclaredIn(Plan plan) {
    List<String> declared = plan.externals().getOrDefault("view", List.of());
    for (String view : views()) {
      if (!declared.contains(view)) {
        throw new InputException(
            "the program has no view with the `external_name` '"
                + view
                + "'; "
                + Spelling.suggest(view, declared, "names"));
      }
    }
  }
}
