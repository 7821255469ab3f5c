package dev.aqlc.table;

import java.util.List;
import java.util.Set;

/**
 * A row of a sheet.
 *
 * @param place such as "row 7", as a spreadsheet numbers it
 * @param typed the cells of a workbook that may show something other than their text here
 */
public record Line(String place, List<String> cells, Set<Integer> typed) {
  public String cell(int index) {
    return index >= 0 && index < cells.size() ? cells.get(index) : "";
  }

  boolean isBlank() {
    return cells.stream().allMatch(String::isBlank);
  }
}
