/** Files that one process reads or writes a piece at a time, while every process holds only its own rows. */
@NullMarked
package org.pipekrylov.internal.scatter;

import org.jspecify.annotations.NullMarked;
