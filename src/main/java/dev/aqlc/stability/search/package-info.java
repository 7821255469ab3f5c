/**
 * Internal. Searches over automata for an edit that is not clean, and the proofs that rest on
 * finding none.
 */
@NullMarked
package dev.aqlc.stability.search;

import org.jspecify.annotations.NullMarked;
