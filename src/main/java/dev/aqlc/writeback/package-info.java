/** Internal. Edits written into documents, each of which is verified first. */
@NullMarked
package dev.aqlc.writeback;

import org.jspecify.annotations.NullMarked;
