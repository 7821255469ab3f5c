/** Internal. From a counterexample to the construct that causes it, in the user's terms. */
@NullMarked
package dev.aqlc.stability.blame;

import org.jspecify.annotations.NullMarked;
