/** Writes a file whole or not at all, from one thread or from several. */
@NullMarked
package org.pipekrylov.internal.files.atomic;

import org.jspecify.annotations.NullMarked;
