/**
 * A left-to-right regex as a bimachine: a pass from the right learns what the rest of the text
 * holds, and a walk from the left then finds Java's matches without guessing. Counts cost it far
 * fewer states than they cost an automaton that only reads forwards.
 */
@NullMarked
package dev.aqlc.bimachine;

import org.jspecify.annotations.NullMarked;
