package dev.aqlc;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.plan.Metadata;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What comes with a document besides its text: the other columns of {@code Document}, and the rows
 * of external views. Values are as for an {@link AqlFunction}. Each {@code with} method gives a
 * changed copy.
 *
 * <pre>{@code
 * view.with(DocumentData.none().withColumn("label", "note-17")).extract(text);
 * }</pre>
 */
public final class DocumentData implements Serializable {
  private static final long serialVersionUID = 1;

  private final HashMap<String, Object> columns = new HashMap<>();
  private final HashMap<String, List<Map<String, Object>>> views = new HashMap<>();

  private DocumentData() {}

  /** Nothing. The label is then the file's name or, for a string, empty. */
  public static DocumentData none() {
    return new DocumentData();
  }

  /** With the value of {@code label}, or of a column that the program requires. */
  public DocumentData withColumn(String name, Object value) {
    DocumentData copy = copy();
    copy.columns.put(name, requireNonNull(value));
    return copy;
  }

  /**
   * With the rows of the view that has this {@code external_name}. A column that a row lacks is
   * null.
   */
  public DocumentData withView(String externalName, List<? extends Map<String, ?>> rows) {
    DocumentData copy = copy();
    copy.views.put(externalName, rows.stream().<Map<String, Object>>map(HashMap::new).toList());
    return copy;
  }

  private DocumentData copy() {
    DocumentData copy = new DocumentData();
    copy.columns.putAll(columns);
    copy.views.putAll(views);
    return copy;
  }

  Attachments attachments() {
    Map<String, List<Map<String, Object>>> rows = new HashMap<>();
    views.forEach(
        (name, given) -> rows.put(name, given.stream().map(DocumentData::converted).toList()));
    return new Attachments(Map.of(), new Metadata(converted(columns), rows), List.of());
  }

  private static Map<String, Object> converted(Map<String, Object> row) {
    Map<String, Object> copy = new HashMap<>();
    row.forEach(
        (column, value) ->
            Optional.ofNullable(ApiValues.fromApi(value))
                .ifPresent(given -> copy.put(column, given)));
    return copy;
  }
}
