/** Internal. Changes to the source after which a view is stable. */
@NullMarked
package dev.aqlc.stability.repair;

import org.jspecify.annotations.NullMarked;
