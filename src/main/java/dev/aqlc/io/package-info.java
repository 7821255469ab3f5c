/** Internal. Bytes to text, and files that are written whole or not at all. */
@NullMarked
package dev.aqlc.io;

import org.jspecify.annotations.NullMarked;
