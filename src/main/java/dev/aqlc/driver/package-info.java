/** Internal. The one pipeline behind every front: find programs, compile them, and run the gate. */
@NullMarked
package dev.aqlc.driver;

import org.jspecify.annotations.NullMarked;
