/** Cuts a long text into pieces of whole lines, and has workers parse them side by side. */
@NullMarked
package org.pipekrylov.internal.files.pieces;

import org.jspecify.annotations.NullMarked;
