package dev.aqlc.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonWriter;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Values;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code extract --format jsonl} and {@code json}: a row a line. */
public final class JsonLines implements RowWriter {
  private final List<Output> outputs;
  private final boolean asArray;
  private final Writer out;
  private boolean isEmpty = true;

  /** If {@code asArray}, the lines are the elements of one JSON array. */
  public JsonLines(List<Output> outputs, boolean asArray, OutputStream bytes) {
    this.asArray = asArray;
    this.outputs = outputs;
    this.out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), 1 << 16);
  }

  @Override
  public void finish() throws IOException {
    out.append(!asArray ? "" : isEmpty ? "[]\n" : "\n]\n").flush();
  }

  @Override
  public void write(Extracted extracted) throws IOException {
    for (int v = 0; v < outputs.size(); v++) {
      Table table = extracted.tables().get(v);
      for (int row = 0; row < table.size(); row++) {
        StringWriter line = new StringWriter(128);
        JsonWriter json = new JsonWriter(line);
        json.beginObject()
            .name("doc")
            .value(extracted.name())
            .name("view")
            .value(outputs.get(v).name())
            .name("cells")
            .beginObject();
        for (int c = 0; c < table.width(); c++) {
          cell(json.name(outputs.get(v).columnName(c)), table.value(row, c), extracted.document());
        }
        json.endObject().endObject();
        out.append(!asArray ? "" : isEmpty ? "[\n" : ",\n")
            .append(Json.safe(line.toString()))
            .append(asArray ? "" : "\n");
        isEmpty = false;
      }
    }
  }

  private static void cell(JsonWriter json, @Nullable Object value, Document document)
      throws IOException {
    if (value == null) {
      json.nullValue();
    } else if (value instanceof List<?> list) {
      json.beginArray();
      for (Object element : list) {
        cell(json, element, document);
      }
      json.endArray();
    } else {
      json.beginObject();
      if (value instanceof Excerpt excerpt) {
        Span span = document.shown(excerpt);
        json.name("begin").value(span.begin()).name("end").value(span.end());
        if (!excerpt.host().isDocument()) {
          json.name("in").value(excerpt.host().name());
        }
      }
      json.name("text").value(Values.text(value)).endObject();
    }
  }
}
