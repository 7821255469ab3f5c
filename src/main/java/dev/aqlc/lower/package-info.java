/** Internal. Plans to eVset-automata. {@link dev.aqlc.lower.Lowering} is the way in. */
@NullMarked
package dev.aqlc.lower;

import org.jspecify.annotations.NullMarked;
