package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Expectation;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Source;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.DocTags;
import dev.aqlc.syntax.LeftOut;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Query;
import dev.aqlc.syntax.Statement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/**
 * Compiles a program: loads its files, resolves names, and binds each view after those that it
 * reads. A view that reads a broken one fails with the same diagnostic, so errors never cascade.
 */
public final class Binder {
  /** The longest chain of views, each reading the one before. */
  public static final int MAX_CHAIN = 5000;

  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final List<Loader.Part> parts;
  private final Names names;
  private final Resources resources;
  private final Map<String, Operator.View> views = new LinkedHashMap<>();
  private final List<Expectation> expectations = new ArrayList<>();
  private final Map<String, Diagnostic> failures = new HashMap<>();

  /** The diagnostics that keep an output view from compiling. */
  private final Set<Diagnostic> blocking = new HashSet<>();

  private Binder(ProgramFiles program, Loader loader) {
    parts = loader.load(program, diagnostics);
    names =
        new Names(
            parts,
            diagnostics,
            module ->
                Stream.of("", "../")
                    .anyMatch(
                        folder ->
                            loader
                                .find(
                                    new Name(folder + module.text() + ".tam", module.range()),
                                    program)
                                .isPresent()));
    resources = new Resources(names, loader, program);
  }

  public static Plan compile(ProgramFiles program, Loader loader) {
    return DeepStack.call(() -> new Binder(program, loader).plan(program));
  }

  /** Compiles a program again from other texts. */
  public static Plan compile(ProgramFiles program, Map<String, String> texts) {
    return compile(program, new Loader(SourceFiles.inMemory(texts)));
  }

  /** Compiles a program that is one text. */
  public static Plan compile(String name, String text) {
    return compile(
        new ProgramFiles(Path.of(name), List.of(Path.of(name)), List.of()), Map.of(name, text));
  }

  private Plan plan(ProgramFiles program) {
    for (Names.Symbol symbol : names.all()) {
      attempt(() -> resources.validate(symbol));
    }
    bindViews();
    List<Output> outputs = new ArrayList<>();
    Map<String, Name> declared = new LinkedHashMap<>();
    Set<String> shown = new HashSet<>();
    for (Loader.Part part : parts) {
      for (Statement.OutputView statement : part.file().all(Statement.OutputView.class)) {
        Names.Symbol symbol = names.find(Statement.Kind.VIEW, statement.view());
        String name =
            statement.alias() != null
                ? statement.alias().text()
                : symbol != null ? symbol.name() : statement.view().text();
        shown.add(symbol != null ? symbol.name() : name);
        if (part.requested()) {
          attempt(() -> output(statement, name, declared).ifPresent(outputs::add))
              .ifPresent(blocking::add);
        }
      }
    }
    List<CleaningStatement> statements = new ArrayList<>();
    for (Loader.Part part : parts) {
      for (Statement.Clean statement : part.file().all(Statement.Clean.class)) {
        shown.add(qualified(statement.view()));
        if (part.requested()) {
          attempt(
                  () ->
                      statements.add(
                          CleaningBinder.bind(
                              statement,
                              tagged(qualified(statement.view()), statement.view()),
                              resources)))
              .ifPresent(blocking::add);
        }
      }
    }
    for (Names.Symbol symbol : names.all()) {
      if (symbol.definition() instanceof Statement.CreateView view
          && !shown.contains(symbol.name())
          && !names.isExported(symbol)
          && !symbol.part().included()
          && diagnostics.stream()
              .noneMatch(d -> d.code() == Code.SYNTAX_ERROR || d.code() == Code.UNKNOWN_NAME)) {
        attempt(() -> TagBinder.refuseOutputTags(view));
      }
    }
    List<Source> sources =
        Stream.concat(parts.stream().map(part -> part.file().source()), resources.files().stream())
            .distinct()
            .toList();
    return new Plan(
        program,
        outputs,
        List.copyOf(declared.keySet()),
        statements,
        List.copyOf(views.values()),
        List.copyOf(expectations),
        finished(),
        sources,
        List.copyOf(names.links),
        externals());
  }

  private Map<String, List<String>> externals() {
    Stream.concat(Stream.of(Metadata.LABEL), names.documentColumns().stream())
        .filter(column -> !column.equals("text"))
        .forEach(column -> resources.declare("column", column));
    return resources.externals.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> List.copyOf(entry.getValue())));
  }

  /**
   * In source order and once each. A construct that is left out is an error only where an output
   * needs it.
   */
  private List<Diagnostic> finished() {
    return Stream.concat(diagnostics.stream(), resources.warnings.stream())
        .distinct()
        .map(
            d ->
                (d.code() == Code.UNSUPPORTED_CONSTRUCT || resources.onlyWhereNeeded.contains(d))
                        && !blocking.contains(d)
                    ? d.as(Severity.WARNING)
                    : d)
        .sorted(Comparator.comparing(Diagnostic::file).thenComparingInt(d -> d.range().begin()))
        .toList();
  }

  private Optional<Output> output(
      Statement.OutputView statement, String name, Map<String, Name> declared) {
    Name first = declared.putIfAbsent(name, statement.view());
    if (first != null && qualified(first).equals(qualified(statement.view()))) {
      return Optional.empty();
    }
    if (first != null) {
      throw Diagnostic.of(
              Code.DUPLICATE_NAME,
              statement.view().range(),
              "two views are output as `" + name + "`")
          .label(first.range(), "the first")
          .raise();
    }
    if (statement.view().text().equals("Document")) {
      throw LeftOut.construct("`Document` as an output view", statement.view().range()).raise();
    }
    return Optional.of(tagged(name, statement.view()));
  }

  private Output tagged(String name, Name reference) {
    return TagBinder.output(
        name,
        view(reference),
        (Statement.CreateView) names.resolve(Statement.Kind.VIEW, reference).definition(),
        resources);
  }

  private String qualified(Name view) {
    Names.Symbol symbol = names.find(Statement.Kind.VIEW, view);
    return symbol == null ? view.text() : symbol.name();
  }

  private void bindViews() {
    Map<String, Statement.CreateView> definitions = new LinkedHashMap<>();
    Graph<String, DefaultEdge> readers = new DefaultDirectedGraph<>(null, DefaultEdge::new, false);
    for (Names.Symbol symbol : names.all()) {
      if (symbol.definition() instanceof Statement.CreateView view) {
        definitions.put(symbol.name(), view);
        readers.addVertex(symbol.name());
      }
    }
    definitions.forEach(
        (name, view) -> {
          for (Name reference :
              Stream.concat(
                      view.query().references().stream(), TableArguments.views(view.query(), names))
                  .toList()) {
            Names.Symbol read = names.find(Statement.Kind.VIEW, reference);
            if (read != null && readers.containsVertex(read.name())) {
              readers.addEdge(read.name(), name);
            }
          }
        });
    for (Set<String> component :
        new KosarajuStrongConnectivityInspector<>(readers).stronglyConnectedSets()) {
      String any = component.iterator().next();
      if (component.size() > 1 || readers.containsEdge(any, any)) {
        Diagnostic cycle =
            cycle(
                component.stream()
                    .sorted()
                    .map(name -> requireNonNull(definitions.get(name)))
                    .toList());
        diagnostics.add(cycle);
        component.forEach(name -> failures.put(name, cycle));
        readers.removeAllVertices(component);
      }
    }
    Map<String, Integer> depths = new HashMap<>();
    new TopologicalOrderIterator<>(readers)
        .forEachRemaining(
            name -> {
              int depth =
                  1
                      + readers.incomingEdgesOf(name).stream()
                          .mapToInt(edge -> depths.getOrDefault(readers.getEdgeSource(edge), 0))
                          .max()
                          .orElse(0);
              depths.put(name, depth);
              attempt(() -> bind(name, requireNonNull(definitions.get(name)), depth))
                  .ifPresent(cause -> failures.put(name, cause));
            });
  }

  private void bind(String name, Statement.CreateView view, int depth) {
    Bound body =
        view.query() instanceof Query.Table table
            ? TableBinder.bind(table, name, resources)
            : new QueryBinder(resources, this::view).bind(view.query());
    if (depth > MAX_CHAIN) {
      throw Diagnostic.of(
              Code.LIMIT_EXCEEDED,
              view.name().range(),
              "this view ends a chain of more than " + Texts.number(MAX_CHAIN) + " views")
          .raise();
    }
    views.put(
        name,
        new Operator.View(
            name,
            body.columns(),
            body.operator(),
            TagBinder.assumptions(view.tags(), body.columns(), resources),
            view.name().range()));
    for (DocTags.Expect tag : view.tags().expectations()) {
      attempt(
          () ->
              expectations.add(
                  ExpectationBinder.bind(tag, requireNonNull(views.get(name)), names)));
    }
  }

  private Operator.View view(Name reference) {
    String name = names.resolve(Statement.Kind.VIEW, reference).name();
    Operator.View view = views.get(name);
    if (view == null) {
      throw requireNonNull(failures.get(name)).raise();
    }
    return view;
  }

  private static Diagnostic cycle(List<Statement.CreateView> members) {
    Name first = members.get(0).name();
    Diagnostic diagnostic =
        Diagnostic.of(
            Code.CYCLIC_DEFINITION,
            first.range(),
            "the view `" + first.text() + "` is defined in terms of itself");
    for (Statement.CreateView other : members.subList(1, Math.min(members.size(), 5))) {
      diagnostic = diagnostic.label(other.name().range(), "through this view");
    }
    return diagnostic.help(
        "AQL has no recursion; take one of these views out of the other's `from` list");
  }

  private Optional<Diagnostic> attempt(Runnable step) {
    try {
      step.run();
      return Optional.empty();
    } catch (CompileError e) {
      diagnostics.add(e.diagnostic());
      return Optional.of(e.diagnostic());
    }
  }
}
