package dev.aqlc.diagnostic;

import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One problem. The first label is its place; the others are its counterparts.
 *
 * @param view the output view that it is about, if any
 */
public record Diagnostic(
    Code code,
    Severity severity,
    String message,
    List<Label> labels,
    List<Diagnostic.Note> notes,
    @Nullable String view,
    @Nullable Witness witness,
    List<Fix> fixes) {

  /** A line below the excerpt, such as "help: ...". */
  public record Note(String heading, String text) {
    @Override
    public String toString() {
      return heading + ": " + text;
    }
  }

  public static Diagnostic of(Code code, SourceRange range, String message) {
    return of(code, new Label(range, ""), message);
  }

  public static Diagnostic of(Code code, Label place, String message) {
    return new Diagnostic(
        code, code.severity(), message, List.of(place), List.of(), null, null, List.of());
  }

  /** A problem with a file as a whole. */
  public static Diagnostic ofFile(Code code, String file, String message) {
    return of(code, new Source(file, "").range(0, 0), message);
  }

  public SourceRange range() {
    return labels.get(0).range();
  }

  public String file() {
    return range().source().name();
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  public Diagnostic label(SourceRange range, String text) {
    return new Diagnostic(
        code,
        severity,
        message,
        append(labels, new Label(range, text)),
        notes,
        view,
        witness,
        fixes);
  }

  public Diagnostic note(String heading, String text) {
    return new Diagnostic(
        code,
        severity,
        message,
        labels,
        append(notes, new Note(heading, text)),
        view,
        witness,
        fixes);
  }

  public Diagnostic help(String text) {
    return note("help", text);
  }

  public Diagnostic about(String outputView, @Nullable Witness counterexample) {
    return new Diagnostic(
        code, severity, message, labels, notes, outputView, counterexample, fixes);
  }

  public Diagnostic fix(Fix fix) {
    return new Diagnostic(
        code, severity, message, labels, notes, view, witness, append(fixes, fix));
  }

  public Diagnostic mapFixes(UnaryOperator<Fix> change) {
    return new Diagnostic(
        code, severity, message, labels, notes, view, witness, fixes.stream().map(change).toList());
  }

  public Diagnostic keepingFixes(Predicate<Fix> wanted) {
    return new Diagnostic(
        code,
        severity,
        message,
        labels,
        notes,
        view,
        witness,
        fixes.stream().filter(wanted).toList());
  }

  public Diagnostic as(Severity other) {
    return new Diagnostic(code, other, message, labels, notes, view, witness, fixes);
  }

  /** This diagnostic as an exception that abandons the statement being compiled. */
  public CompileError raise() {
    return new CompileError(this);
  }

  private static <T> List<T> append(List<T> list, T element) {
    return Stream.concat(list.stream(), Stream.of(element)).toList();
  }
}
