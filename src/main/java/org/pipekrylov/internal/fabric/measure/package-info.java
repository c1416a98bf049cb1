/**
 * What one rank records while it runs: phase times, counts, distributions and trace spans. Times are in nanoseconds.
 */
@NullMarked
package org.pipekrylov.internal.fabric.measure;

import org.jspecify.annotations.NullMarked;
