/**
 * Internal. Alphabet classes, eVset-automata with their algebra, and the lowering of plans to them.
 *
 * <p>Join, union and difference are polynomial. Projection and the lowering of a regex determinise,
 * which can be exponential, so everything here runs under a {@link dev.aqlc.automata.Budget}.
 */
@NullMarked
package dev.aqlc.automata;

import org.jspecify.annotations.NullMarked;
