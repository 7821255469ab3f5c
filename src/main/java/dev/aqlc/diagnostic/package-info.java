/** Internal. Diagnostics as plain values, and the catalogue of their codes. */
@NullMarked
package dev.aqlc.diagnostic;

import org.jspecify.annotations.NullMarked;
