package dev.aqlc.driver;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.source.InputException;
import java.util.List;
import dev.aqlc.corpus.Listener;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.Operator;
import java.util.Optional;
import dev.aqlc.plan.Output;
import static java.util.Objects.requireNonNull;
/** What a view needs from outside before it can run. */
public final class Requirements {
private Requirements() {}

/** The first thing that the view lacks. Asking loads its functions, where that is allowed. */
public static Optional<CannotEvaluate> unmet(Output output, Attachments attachments) {
Dag dag = Dag.of(output.view());
for (Missing missing : dag.missing()) {
if (missing.required()) { return Optional.of(new CannotEvaluate(missing + " is required", missing.advice())); }
}
for (Operator.External external : dag.all(Operator.External.class)) {
if (external.name() == null && !attachments.columns().contains(external.columns().get(0).name())) { return Optional.of(external.lacksValue()); }
}
try { dag.userFunctions().forEach(function -> requireNonNull(function.code().get())); } catch (CannotEvaluate e) { return Optional.of(e); }
return Optional.empty();
}

public static String describe(Output output, CannotEvaluate unmet) { return "cannot run `" + output.name() + "`: " + unmet.explanation(); }

/** Throws {@link InputException} if a view cannot run, and tells what is taken to be empty. */
static void require(List<Output> outputs, Attachments attachments, Listener listener) {
outputs.forEach(output -> unmet(output, attachments).ifPresent(unmet -> { throw new InputException(describe(output, unmet)); }));
Dag dag = new Dag(outputs.stream().map(Output::view).toList());
dag.missing().forEach(missing -> listener.note(missing + " is empty, unless you " + missing.advice()));
dag.all(Operator.External.class).stream().map(Operator.External::name).filter(name -> name != null && !attachments.views().contains(name)).distinct().forEach(name -> listener.note("the external view '" + name + "' is empty, unless you give its rows with `--metadata`"));
}
}
