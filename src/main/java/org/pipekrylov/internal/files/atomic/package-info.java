/** Writes a file whole or not at all. */
@NullMarked
package org.pipekrylov.internal.files.atomic;

import org.jspecify.annotations.NullMarked;
