/**
 * What one rank records while it runs: phase times, counts, distributions and trace spans. Times are in nanoseconds.
 */
@NullMarked
package org.pipekrylov.internal.measure;

import org.jspecify.annotations.NullMarked;
