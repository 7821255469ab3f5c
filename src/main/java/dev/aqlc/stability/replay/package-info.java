/**
 * Internal. Edits tried on the engine. Nothing here uses the checker's automata, which is why a
 * replay means something.
 */
@NullMarked
package dev.aqlc.stability.replay;

import org.jspecify.annotations.NullMarked;
