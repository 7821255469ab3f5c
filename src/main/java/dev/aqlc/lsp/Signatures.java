package dev.aqlc.lsp;

import dev.aqlc.function.Builtin;
import dev.aqlc.function.Builtins;
import dev.aqlc.function.Parameter;
import dev.aqlc.source.Source;
import dev.aqlc.syntax.Lexeme;
import dev.aqlc.syntax.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.eclipse.lsp4j.ParameterInformation;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureInformation;

/** Signature help. It reads tokens, since a call that is being typed does not parse. */
final class Signatures {
  /** An open parenthesis, with the name before it and the first token of each argument so far. */
  private record Call(String name, List<Lexeme> starts, List<Lexeme> commas) {}

  private Signatures() {}

  static Optional<SignatureHelp> at(Analysis analysis, Position position) {
    Source source = analysis.syntax().source();
    int cursor = Places.at(source, position).begin();
    Deque<Call> open = new ArrayDeque<>();
    String previous = "";
    for (Lexeme lexeme :
        Lexeme.all(source).stream().takeWhile(each -> each.range().begin() < cursor).toList()) {
      Call call = open.peek();
      if (call != null && call.starts.size() == call.commas.size()) {
        call.starts.add(lexeme);
      }
      if (lexeme.is("(")) {
        open.push(new Call(previous, new ArrayList<>(), new ArrayList<>()));
      } else if (lexeme.is(")")) {
        open.poll();
      } else if (lexeme.is(";") || lexeme.is("create")) {
        open.clear();
      } else if (lexeme.is(",") && call != null) {
        call.commas.add(lexeme);
      }
      previous = lexeme.range().text();
    }
    return open.stream()
        .flatMap(
            call ->
                declared(call, analysis)
                    .or(() -> Builtins.named(call.name).map(builtin -> help(builtin, call)))
                    .stream())
        .findFirst();
  }

  private static SignatureHelp help(Builtin builtin, Call call) {
    List<Parameter> parameters = builtin.parameters();
    int active = 0;
    for (int argument = 0; argument <= call.commas.size(); argument++) {
      Lexeme start = argument < call.starts.size() ? call.starts.get(argument) : null;
      while (start != null
          && active < parameters.size() - 1
          && isPassedOver(parameters.get(active), start)) {
        active++;
      }
      active +=
          argument < call.commas.size()
                  && active < parameters.size()
                  && parameters.get(active).count() != Parameter.Count.SEVERAL
              ? 1
              : 0;
    }
    return help(
        builtin.usage(),
        builtin.summary(),
        parameters.stream().map(Parameter::name).toList(),
        active);
  }

  /** Whether an argument cannot be for a parameter that need not have it. */
  private static boolean isPassedOver(Parameter parameter, Lexeme start) {
    boolean takesString =
        parameter.kind() == Parameter.Kind.FLAG || parameter.kind() == Parameter.Kind.STRING;
    return parameter.count() != Parameter.Count.ONE
        && takesString
        && start.kind() != Lexeme.Kind.STRING;
  }

  private static Optional<SignatureHelp> declared(Call call, Analysis analysis) {
    return analysis.allSyntax().stream()
        .flatMap(file -> file.all(Statement.CreateFunction.class).stream())
        .filter(function -> function.name().text().equals(call.name))
        .findFirst()
        .map(
            function -> {
              List<String> parameters =
                  function.parameters().stream()
                      .map(
                          each ->
                              each.name().text()
                                  + " "
                                  + (each.type() == null ? "table" : each.type().text()))
                      .toList();
              return help(
                  call.name + "(" + String.join(", ", parameters) + ")",
                  "A user-defined function.",
                  parameters,
                  call.commas.size());
            });
  }

  private static SignatureHelp help(
      String label, String summary, List<String> parameters, int active) {
    return new SignatureHelp(
        List.of(
            new SignatureInformation(
                label, summary, parameters.stream().map(ParameterInformation::new).toList())),
        0,
        Math.max(0, Math.min(active, parameters.size() - 1)));
  }
}
