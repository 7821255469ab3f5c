/** Internal. Text out of HTML and XML, with the way back. */
@NullMarked
package dev.aqlc.engine.html;

import org.jspecify.annotations.NullMarked;
