/** A user's own operator or preconditioner, as one rank runs it. */
@NullMarked
package org.pipekrylov.internal.own;

import org.jspecify.annotations.NullMarked;
