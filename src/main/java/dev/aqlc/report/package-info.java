/** Internal. Results as text for people and for other tools. */
@NullMarked
package dev.aqlc.report;

import org.jspecify.annotations.NullMarked;
