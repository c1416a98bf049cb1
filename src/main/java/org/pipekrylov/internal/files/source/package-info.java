/** Compiles a user's Java source as the program runs. */
@NullMarked
package org.pipekrylov.internal.files.source;

import org.jspecify.annotations.NullMarked;
