package dev.aqlc.lsp;

import dev.aqlc.collect.Numbering;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.driver.Workspace;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.Expectations;
import dev.aqlc.syntax.FileParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;

/**
 * The uses of the name at a cursor, in every program around that can see it, and their renaming.
 */
final class References {
  private final Analysis analysis;
  private final SourceRange cursor;
  private final Symbols symbols = new Symbols();
  private final List<Plan> plans = new ArrayList<>();

  References(Analysis analysis, Position position) {
    this.analysis = analysis;
    cursor = Places.at(analysis.syntax().source(), position);
    plans.add(analysis.plan());
    symbols.add(analysis.plan(), analysis.allSyntax());
  }

  /**
   * Adds the other programs, and says whether all were found. A column can be handed on from file
   * to file, so this goes on until no file is new.
   */
  private boolean widen() {
    if (symbols.around(cursor).stream().allMatch(each -> each.kind() == Plan.Named.ALIAS)) {
      return true;
    }
    Workspace workspace = analysis.session.workspace(analysis.project(), analysis.unsaved);
    Neighbourhood neighbourhood = analysis.neighbourhood(analysis.project(), workspace);
    Set<Path> files = new HashSet<>();
    Set<List<Path>> compiled = new HashSet<>(Set.of(analysis.plan().files().entries()));
    while (files.addAll(
        symbols.around(cursor).stream()
            .map(each -> Path.of(each.place().source().name()))
            .toList())) {
      for (ProgramFiles program : neighbourhood.readersOf(files)) {
        if (compiled.add(program.entries())) {
          Plan plan = workspace.compile(program);
          plans.add(plan);
          symbols.add(plan, Analysis.syntaxOf(plan, workspace, cursor.source()));
        }
      }
    }
    return neighbourhood.isComplete();
  }

  List<Location> locations(boolean withDefinition) {
    widen();
    return symbols.around(cursor).stream()
        .filter(each -> withDefinition || !each.isDefinition())
        .filter(each -> each.written().isPresent() || each.kind() != Plan.Named.COLUMN)
        .map(each -> analysis.places.location(each.written().orElse(each.place())))
        .distinct()
        .toList();
  }

  /** The name at the cursor. It throws if that cannot be renamed. */
  SourceRange renamable() {
    Symbols.Occurrence here =
        symbols
            .at(cursor)
            .orElseThrow(() -> refusal("there is no name here that aqlc has resolved"));
    if (symbols.around(cursor).stream()
            .noneMatch(each -> each.isDefinition() && each.written().isPresent())
        || here.name().equals("Document")) {
      throw refusal("`" + here.name() + "` is not defined in the program");
    }
    return here.written().orElseThrow();
  }

  /** Every program is compiled with the new name first, and has to mean what it did. */
  WorkspaceEdit rename(String newName) {
    String old = renamable().text();
    if (!newName.matches("[A-Za-z_]\\w*")) {
      throw refusal(
          "a new name has to be ASCII letters, digits and `_`, and not begin with a digit");
    }
    if (!widen()) {
      throw refusal(
          "the workspace has more than "
              + Texts.count(Neighbourhood.MAX_FILES, "file")
              + ", so some uses might be missed; open a smaller folder");
    }
    Map<String, List<Fix.Replacement>> edits = new TreeMap<>();
    symbols.around(cursor).stream()
        .flatMap(each -> spellings(each, old))
        .forEach(
            range -> {
              List<Fix.Replacement> own =
                  edits.computeIfAbsent(symbols.fileOf(range), name -> new ArrayList<>());
              if (own.stream().noneMatch(other -> other.range().begin() == range.begin())) {
                own.add(new Fix.Replacement(range, newName));
              }
            });
    plans.forEach(plan -> verify(plan, edits, old));
    return new WorkspaceEdit(
        edits.values().stream()
            .collect(
                Collectors.toMap(
                    own -> analysis.places.uri(own.get(0).range().source()),
                    own ->
                        own.stream()
                            .map(edit -> new TextEdit(Places.range(edit.range()), edit.text()))
                            .toList())));
  }

  /** Several groups of one regex can bear a column's name. */
  private Stream<SourceRange> spellings(Symbols.Occurrence occurrence, String name) {
    Source source = occurrence.place().source();
    if (!occurrence.place().text().startsWith("(?<")) {
      return occurrence.written().stream();
    }
    SourceRange statement =
        FileParser.parse(source).extentAt(occurrence.place().begin()).orElseThrow();
    return Pattern.compile("(?<!\\\\)\\(\\?<(" + Pattern.quote(name) + ")>")
        .matcher(statement.text())
        .results()
        .map(
            group ->
                source.range(statement.begin() + group.start(1), statement.begin() + group.end(1)));
  }

  private void verify(Plan plan, Map<String, List<Fix.Replacement>> edits, String old) {
    Pattern word = Pattern.compile("(?<!\\w)" + Pattern.quote(old) + "(?!\\w)");
    for (Diagnostic error : plan.errors()) {
      SourceRange place = error.range();
      if (FileParser.parse(place.source())
          .extentAt(place.begin())
          .filter(statement -> word.matcher(statement.text()).find())
          .isPresent()) {
        throw refusal(
            "uses might be missed because of the error at " + place + ": " + error.message());
      }
    }
    Plan changed = Analysis.edited(plan, edits);
    Set<String> before =
        plan.errors().stream().map(Diagnostic::message).collect(Collectors.toSet());
    for (Diagnostic error : changed.errors()) {
      if (!before.contains(error.message())) {
        throw refusal("it would give an error at " + error.range() + ": " + error.message());
      }
    }
    if (!targets(plan).equals(targets(changed))
        || !Expectations.areKept(Expectations.holding(plan), changed)) {
      throw refusal("another name would change its meaning");
    }
  }

  /** What each link leads to, by the order in which definitions are first used. */
  private static List<Integer> targets(Plan plan) {
    Numbering<SourceRange> definitions = new Numbering<>();
    return plan.links().stream().map(link -> definitions.number(link.definition())).toList();
  }

  private static ResponseErrorException refusal(String reason) {
    return LifeCycle.refusal(ResponseErrorCode.RequestFailed, "Cannot rename: " + reason);
  }
}
