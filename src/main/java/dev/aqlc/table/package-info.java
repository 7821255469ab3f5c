/** Internal. The CSV and XLSX files that people edit: exported tables, and maps of values. */
@NullMarked
package dev.aqlc.table;

import org.jspecify.annotations.NullMarked;
