/**
 * Internal. Verdicts: the paper's conditions, the exact search, and the replay and explanation of
 * counterexamples. {@link dev.aqlc.stability.Checker} is the way in; docs/stability.md has the
 * argument.
 */
@NullMarked
package dev.aqlc.stability;

import org.jspecify.annotations.NullMarked;
