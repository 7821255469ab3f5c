package dev.aqlc.writeback;

import dev.aqlc.plan.Span;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** A growing list of edits that holds no object for each. One costs 24 bytes and its characters. */
public final class CellEdits extends AbstractList<CellEdit> implements RandomAccess {
  private static final int PAGE = 4096;

  // The ints of an edit. Its three texts follow those of the one before, and these are their ends.
  private static final int COLUMN = 0;
  private static final int BEGIN = 1;
  private static final int END = 2;
  private static final int ORIGIN = 3;
  private static final int OLD = 4;
  private static final int NEW = 5;
  private static final int FIELDS = 6;

  private static final class Page {
    int[] fields = new int[FIELDS];
    final StringBuilder texts = new StringBuilder();
  }

  private final List<Page> pages = new ArrayList<>();
  private int size;

  @Override
  public boolean add(CellEdit edit) {
    if (size % PAGE == 0) {
      pages.add(new Page());
    }
    Page page = pages.get(size / PAGE);
    int at = size++ % PAGE * FIELDS;
    page.fields = at < page.fields.length ? page.fields : Arrays.copyOf(page.fields, 2 * at);
    page.fields[at + COLUMN] = edit.column();
    page.fields[at + BEGIN] = edit.span().begin();
    page.fields[at + END] = edit.span().end();
    page.fields[at + ORIGIN] = page.texts.append(edit.origin()).length();
    page.fields[at + OLD] = page.texts.append(edit.oldValue()).length();
    page.fields[at + NEW] = page.texts.append(edit.newValue()).length();
    if (size % PAGE == 0) {
      page.texts.trimToSize();
    }
    return true;
  }

  @Override
  public CellEdit get(int index) {
    Page page = pages.get(Objects.checkIndex(index, size) / PAGE);
    int at = index % PAGE * FIELDS;
    int[] fields = page.fields;
    return new CellEdit(
        page.texts.substring(at == 0 ? 0 : fields[at - FIELDS + NEW], fields[at + ORIGIN]),
        fields[at + COLUMN],
        new Span(fields[at + BEGIN], fields[at + END]),
        page.texts.substring(fields[at + ORIGIN], fields[at + OLD]),
        page.texts.substring(fields[at + OLD], fields[at + NEW]));
  }

  @Override
  public int size() {
    return size;
  }
}
