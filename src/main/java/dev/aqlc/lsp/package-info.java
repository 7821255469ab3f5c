/** Internal. The language server. */
@NullMarked
package dev.aqlc.lsp;

import org.jspecify.annotations.NullMarked;
