/**
 * Internal. Rows from a document. {@link dev.aqlc.engine.Engine} is the way in.
 *
 * <p>Nothing here backtracks. A regex is run in two passes: a lazy automaton reads backwards to
 * learn which threads will succeed at each position, and a forward walk then follows only those.
 */
@NullMarked
package dev.aqlc.engine;

import org.jspecify.annotations.NullMarked;
