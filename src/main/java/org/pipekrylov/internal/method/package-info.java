/** One class for each algorithm, its fused passes, and what all share: stopping, replacement and restarts. */
@NullMarked
package org.pipekrylov.internal.method;

import org.jspecify.annotations.NullMarked;
