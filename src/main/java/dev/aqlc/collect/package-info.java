/** Internal. Tables of ints that the engine and the checker use in their inner loops. */
@NullMarked
package dev.aqlc.collect;

import org.jspecify.annotations.NullMarked;
