/** Internal. Documents, the tables that are exported from them, and the write-back of edits. */
@NullMarked
package dev.aqlc.clean;

import org.jspecify.annotations.NullMarked;
