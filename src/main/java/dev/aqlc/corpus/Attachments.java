package dev.aqlc.corpus;

import java.util.stream.Collectors;
import dev.aqlc.source.InputException;
import java.util.List;
import java.util.Map;
import dev.aqlc.plan.Metadata;
import java.nio.file.Path;
import dev.aqlc.plan.Plan;
import java.util.Set;
import dev.aqlc.source.Spelling;
import java.util.stream.Stream;
/** The {@link Metadata} of each document of a run. Its label is its name, unless it is given another.
@param common what every document has, where it has nothing of its own
@param files those that it was read from */
public record Attachments(Map<String, Metadata> byDocument, Metadata common, List<Path> files) {
public static final Attachments NONE = new Attachments(Map.of(), Metadata.NONE, List.of());

public Metadata of(String document) {
Metadata own = byDocument.get(document);
return (own == null ? common : own.orElse(common.columns())).orElse(Map.of(Metadata.LABEL, document));
}

private Stream<Metadata> all() { return Stream.concat(Stream.of(common), byDocument.values().stream()); }

/** The columns that some document has. */
public Set<String> columns() { return Stream.concat(Stream.of(Metadata.LABEL), all().flatMap(metadata -> metadata.columns().keySet().stream())).collect(Collectors.toSet()); }

/** The external views that some document has. */
public Set<String> views() { return all().flatMap(metadata -> metadata.views().keySet().stream()).collect(Collectors.toSet()); }

/** Throws if there is an external view that the program does not declare, as a misspelt one would be. Further columns are harmless. */
public void requireDeclaredIn(Plan plan) {
List<String> declared = plan.externals().getOrDefault("view", List.of());
for (String view : views()) {
if (!declared.contains(view)) { throw new InputException("the program has no view with the `external_name` '" + view + "'; " + Spelling.suggest(view, declared, "names")); }
}
}
}
