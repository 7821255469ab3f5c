package dev.aqlc.driver;

import static java.util.Objects.requireNonNull;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Output;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.Outcome;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The findings that a project has chosen to live with, so that only new ones fail. docs/gate.md
 * describes the file.
 */
public final class Baseline {
  private static final int VERSION = 1;

  /**
   * A finding, in terms that survive moved lines. The file is relative to the baseline's folder.
   */
  private record Entry(String file, String view, String code, String column) {}

  private final Path path;
  private final Path folder;

  public Baseline(Path path) {
    this.path = path;
    this.folder = requireNonNull(path.toAbsolutePath().normalize().getParent());
  }

  /**
   * Records every finding that no tag accepts. The modules of a build can share a baseline, so its
   * entries for other files than those that were read stay, as long as those files exist.
   */
  public void write(GateResult result, List<Path> read) {
    Set<String> checked =
        read.stream().map(file -> relative(file.toString())).collect(Collectors.toSet());
    Stream<Entry> found =
        result.judgements().stream()
            .flatMap(
                judgement ->
                    judgement.diagnostics().stream()
                        .filter(Diagnostic::isError)
                        .map(finding -> entry(judgement, finding)));
    synchronized (Baseline.class) {
      store(
          Stream.concat(
              found,
              earlier().stream()
                  .filter(entry -> !checked.contains(entry.file()) && exists(entry))));
    }
  }

  private List<Entry> earlier() {
    try {
      return read();
    } catch (InputException e) {
      return List.of();
    }
  }

  private boolean exists(Entry entry) {
    return new File(folder.toFile(), entry.file()).exists();
  }

  private void store(Stream<Entry> entries) {
    JsonArray findings = new JsonArray();
    entries
        .sorted(Comparator.comparing(Entry::toString))
        .forEach(
            entry -> {
              JsonObject json = new JsonObject();
              json.addProperty("file", entry.file());
              json.addProperty("view", entry.view());
              json.addProperty("code", entry.code());
              json.addProperty("column", entry.column());
              findings.add(json);
            });
    JsonObject root = new JsonObject();
    root.addProperty("aqlcBaseline", VERSION);
    root.add("findings", findings);
    AtomicFiles.update(
        path,
        new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(root) + "\n");
  }

  /**
   * Accepts the findings that are listed, and warns of entries for checked or vanished files that
   * match nothing.
   */
  public GateResult apply(GateResult result) {
    List<Entry> unused;
    try {
      unused = read();
    } catch (InputException e) {
      return new GateResult(
          result.judgements(),
          Stream.concat(
                  result.general().stream(),
                  Stream.of(
                      Diagnostic.ofFile(
                          Code.UNREADABLE_INPUT, SourceFiles.nameOf(path), e.reason())))
              .toList());
    }
    List<Entry> all = List.copyOf(unused);
    List<Judgement> judgements = new ArrayList<>();
    for (Judgement judgement : result.judgements()) {
      judgements.add(
          judgement.withDiagnostics(
              judgement.diagnostics().stream()
                  .map(
                      d ->
                          d.isError()
                                  && (unused.remove(entry(judgement, d))
                                      || wasUnproven(judgement, all, unused)
                                      || (Gate.isOutOfBudget(d)
                                          && unused.removeIf(
                                              listed ->
                                                  listed.view().equals(judgement.output().name())
                                                      && listed
                                                          .file()
                                                          .equals(relative(judgement.file())))))
                              ? Gate.accept(d, "listed in " + SourceFiles.nameOf(path))
                              : d)
                  .toList()));
    }
    Set<String> checked =
        judgements.stream()
            .map(judgement -> relative(judgement.file()))
            .collect(Collectors.toSet());
    result.general().stream()
        .filter(Diagnostic::isError)
        .forEach(error -> checked.remove(relative(error.file())));
    Stream<Diagnostic> stale =
        unused.stream()
            .filter(entry -> checked.contains(entry.file()) || !exists(entry))
            .map(
                entry ->
                    Diagnostic.ofFile(
                            Code.UNUSED_ACCEPTANCE,
                            SourceFiles.nameOf(path),
                            "the baseline's `"
                                + entry.code()
                                + "` for `"
                                + entry.view()
                                + "` in "
                                + entry.file()
                                + " is no longer needed")
                        .help("write the baseline again"));
    return new GateResult(judgements, Stream.concat(result.general().stream(), stale).toList());
  }

  /** A view that was accepted as unproven stays accepted when the checker finds out more. */
  private boolean wasUnproven(Judgement judgement, List<Entry> all, List<Entry> unused) {
    Entry unproven =
        new Entry(relative(judgement.file()), judgement.output().name(), Code.UNPROVEN.id(), "");
    boolean was = judgement.outcome() == Outcome.UNSTABLE && all.contains(unproven);
    if (was) {
      unused.remove(unproven);
    }
    return was;
  }

  /**
   * The ids of the codes that it lists for each view. If it cannot be read, {@link #apply} says so.
   */
  public Function<Output, Set<String>> codes() {
    try {
      Map<List<String>, Set<String>> codes =
          read().stream()
              .collect(
                  Collectors.groupingBy(
                      entry -> List.of(entry.file(), entry.view()),
                      Collectors.mapping(Entry::code, Collectors.toSet())));
      return view -> codes.getOrDefault(List.of(relative(view.file()), view.name()), Set.of());
    } catch (InputException e) {
      return view -> Set.of();
    }
  }

  private List<Entry> read() {
    String text = TextFile.readText(path, SourceFiles.MAX_BYTES);
    try {
      JsonObject root = JsonParser.parseString(text).getAsJsonObject();
      if (!field(root, "aqlcBaseline").getAsString().equals(Integer.toString(VERSION))) {
        throw new InputException(
            "cannot read "
                + path
                + ": it has version "
                + root.get("aqlcBaseline")
                + ", and this aqlc reads version "
                + VERSION);
      }
      List<Entry> entries = new ArrayList<>();
      for (JsonElement element : field(root, "findings").getAsJsonArray()) {
        JsonObject json = element.getAsJsonObject();
        entries.add(
            new Entry(
                field(json, "file").getAsString(),
                field(json, "view").getAsString(),
                field(json, "code").getAsString(),
                field(json, "column").getAsString()));
      }
      return entries;
    } catch (JsonParseException | IllegalStateException | UnsupportedOperationException e) {
      Matcher place =
          Pattern.compile("at line \\d+ column \\d+").matcher(String.valueOf(e.getMessage()));
      throw new InputException(
          "cannot read "
              + path
              + ": it is not a baseline from `--write-baseline`"
              + (place.find() ? "; its JSON breaks " + place.group() : ""));
    }
  }

  private JsonElement field(JsonObject object, String name) {
    if (!object.has(name)) {
      throw new InputException(
          "cannot read " + path + ": it is not a baseline, since \"" + name + "\" is missing");
    }
    return object.get(name);
  }

  private Entry entry(Judgement judgement, Diagnostic finding) {
    return new Entry(
        relative(judgement.file()),
        judgement.output().name(),
        finding.code().id(),
        finding.witness() == null ? "" : finding.witness().column());
  }

  private String relative(String file) {
    return SourceFiles.relative(file, folder);
  }
}
