/** Internal. Kassaie and Tompa's five sufficient conditions. */
@NullMarked
package dev.aqlc.stability.paper;

import org.jspecify.annotations.NullMarked;
