/** Internal. The {@code aqlc} command. */
@NullMarked
package dev.aqlc.cli;

import org.jspecify.annotations.NullMarked;
