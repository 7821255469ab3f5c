/** Internal. The files that hold documents, and how they are read. */
@NullMarked
package dev.aqlc.corpus;

import org.jspecify.annotations.NullMarked;
