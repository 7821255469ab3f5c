/**
 * Internal. Classes of characters, and the NFA of a regex: all that the engine and the checker
 * share of automata.
 */
@NullMarked
package dev.aqlc.nfa;

import org.jspecify.annotations.NullMarked;
