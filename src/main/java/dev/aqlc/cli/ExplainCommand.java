package dev.aqlc.cli;

import static java.util.stream.Collectors.joining;

import dev.aqlc.driver.Verdicts;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.Dot;
import dev.aqlc.report.Explanation;
import dev.aqlc.stability.CheckOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Show a view's operators, Prov sets, contexts, domains and conditions.",
    sortOptions = false)
final class ExplainCommand extends Action {
  enum Format {
    TEXT,
    DOT
  }

  @Parameters(
      paramLabel = "PROGRAM",
      description = "An .aql file, a module's folder or a folder of modules.")
  Path path;

  @Option(names = "--view", paramLabel = "V", description = "The output view (default: all).")
  @Nullable String view;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default), or dot to draw the operators with Graphviz.")
  Format format = Format.TEXT;

  @Option(names = "--automaton", description = "Draw the view's minimal automaton, in dot.")
  boolean automaton;

  @Mixin BudgetOption budget;
  @Mixin ProgramOptions program;

  @Override
  int run(Terminal terminal) throws IOException {
    Plan plan = program.compile(path, List.of(), view != null, false, terminal);
    Verdicts verdicts =
        new Verdicts(plan, CheckOptions.verdictOnly(budget.states(program.project)));
    terminal
        .out()
        .append(
            ProgramOptions.select(plan, view, terminal).stream()
                .map(
                    output ->
                        automaton
                            ? Dot.automaton(output, budget.states(program.project))
                            : format == Format.DOT
                                ? Dot.operators(output)
                                : Explanation.text(
                                    verdicts.of(output), budget.states(program.project)))
                .collect(joining("\n")));
    for (CleaningStatement statement :
        automaton || format == Format.DOT ? List.<CleaningStatement>of() : plan.statements()) {
      if (view == null || ("." + statement.target().name()).endsWith("." + view)) {
        terminal.out().append('\n').append(Explanation.ofStatement(verdicts.of(statement)));
      }
    }
    return 0;
  }
}
