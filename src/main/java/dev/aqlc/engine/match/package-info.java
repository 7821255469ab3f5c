/**
 * Internal. The matches of regexes and dictionaries. {@link dev.aqlc.engine.match.Matches} is the
 * way in.
 *
 * <p>Nothing here backtracks. A regex is run in two passes: a lazy automaton reads backwards to
 * learn which threads will succeed at each position, and a forward walk then follows only those.
 */
@NullMarked
package dev.aqlc.engine.match;

import org.jspecify.annotations.NullMarked;
