/** The Matrix Market exchange format. */
@NullMarked
package org.pipekrylov.internal.files.market;

import org.jspecify.annotations.NullMarked;
