/** Internal. Texts, places in them, their tokens, and how they are shown in messages. */
@NullMarked
package dev.aqlc.source;

import org.jspecify.annotations.NullMarked;
