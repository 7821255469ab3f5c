package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.Table;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Span;
import dev.aqlc.regex.CharSet;
import dev.aqlc.source.Texts;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whether and how a new value can be written where its cell lies. */
final class Placement {
  static final String ELSEWHERE =
      "it lies in a text other than the document's, so there is nothing to write it into";

  /** A cell of a view. */
  record Address(int column, Span span) {}

  private Placement() {}

  /**
   * What is written for an edit: its value or, for detagged text, that as markup. Null if markup
   * cannot hold it there.
   */
  static @Nullable String spelling(CellEdit edit, int row, Table table) {
    if (table.source(row, edit.column()) != null) {
      return edit.newValue();
    }
    Excerpt cell = (Excerpt) requireNonNull(table.value(row, edit.column()));
    return requireNonNull(cell.host().markup())
        .spell(cell.span(), edit.oldValue(), edit.newValue());
  }

  /** Why an edit of a cell in this row cannot be written, or null. */
  static @Nullable String fault(CellEdit edit, int row, Table table, boolean mayQuote) {
    if (edit.span().equals(CellEdit.NOWHERE)) {
      return ELSEWHERE;
    }
    if (table.source(row, edit.column()) == null
        && table.value(row, edit.column()) instanceof Excerpt cell
        && !edit.oldValue().equals(edit.newValue())) {
      if (requireNonNull(cell.host().markup()).crossesTag(cell.span())) {
        return (mayQuote ? Texts.quote(edit.oldValue()) : "the cell")
            + " crosses a tag, so it is no one piece of the markup";
      }
      if (cell.span().splitsPairIn(cell.host().content())) {
        return "it would leave half of a character";
      }
      if (spelling(edit, row, table) == null) {
        return "it lies in a CDATA section, where `&`, `<` and `>` cannot be escaped";
      }
    }
    if (edit.span().splitsPairIn(table.document())
        || (!Texts.isAscii(edit.newValue())
            && edit.newValue().codePoints().anyMatch(CharSet.SURROGATES::contains))) {
      return "it would leave half of a character";
    }
    if (undecoded(edit.newValue()) > undecoded(edit.oldValue())) {
      return (mayQuote ? Texts.quote(edit.newValue()) : "the new value")
          + " has U+FFFD, which stands for a character that was lost when something was read in the"
          + " wrong encoding; save the table or map as UTF-8 or XLSX, and type the character again";
    }
    return null;
  }

  private static long undecoded(String value) {
    return value.indexOf('\uFFFD') < 0 ? 0 : value.chars().filter(c -> c == '\uFFFD').count();
  }

  /** The row of each cell that has a place in the document. */
  static Map<Address, Integer> rows(Table table) {
    Map<Address, Integer> rows = new HashMap<>();
    for (int row = 0; row < table.size(); row++) {
      for (int column = 0; column < table.width(); column++) {
        Span span = table.span(row, column);
        if (span != null) {
          rows.put(new Address(column, span), row);
        }
      }
    }
    return rows;
  }

  /**
   * Rows are compared by their places in the markup. That leaves the text that is read from each
   * place, which this gives.
   */
  static Map<Address, String> texts(Table table) {
    Map<Address, String> texts = new HashMap<>();
    rows(table)
        .forEach((cell, row) -> texts.put(cell, requireNonNull(table.text(row, cell.column()))));
    return texts;
  }
}
