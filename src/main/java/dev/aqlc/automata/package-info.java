/**
 * Internal. The eVset-automata of the paper, and their algebra.
 *
 * <p>Join, union and difference are polynomial. Projection determinises, which can be exponential,
 * so everything here runs under a {@link dev.aqlc.automata.Budget}.
 */
@NullMarked
package dev.aqlc.automata;

import org.jspecify.annotations.NullMarked;
