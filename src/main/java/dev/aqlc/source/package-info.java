/** Internal. Decoded text, places in it, and the files that a program is read from. */
@NullMarked
package dev.aqlc.source;

import org.jspecify.annotations.NullMarked;
