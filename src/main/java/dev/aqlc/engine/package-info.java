/**
 * Internal. The relational half of extraction: rows from a document. {@link dev.aqlc.engine.Engine}
 * is the way in.
 */
@NullMarked
package dev.aqlc.engine;

import org.jspecify.annotations.NullMarked;
